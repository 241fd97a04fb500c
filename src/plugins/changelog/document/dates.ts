const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const namesOf = (names: readonly string[]): string =>
  `(?:${names.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join('|')}|Sept)\\b\\.?`;
const MONTH = namesOf(MONTHS);
const DAY = '\\d\\d?(?:st|nd|rd|th)?';
const TIME = '(?:[ T]\\d\\d?:\\d\\d(?::\\d\\d)?(?: ?[ap]m)?(?:Z| ?[+-]\\d\\d:?\\d\\d| (?:UTC|GMT|[A-Z]{1,2}[SDE]T))?)';
const FORMS = [
  `\\d{4}[-/ ](?:${MONTH})[-/ ]${DAY}`,
  '\\d{4}[-/]\\d\\d?[-/]\\d\\d?',
  '\\d{4} ?年 ?\\d\\d? ?月 ?\\d\\d? ?日',
  '(?:0?[1-9]|[1-3]\\d)[-/.](?:0?[1-9]|[1-3]\\d)[-/.](?:19|20)\\d\\d',
  '\\d\\d?/\\d\\d?/\\d\\d',
  `${DAY}(?: of)?\\.?[- ]${MONTH},?[- ]\\d{4}`,
  `${MONTH},? (?:${DAY},? +)?\\d{4}`,
  '20\\d\\d(?:-[01]\\d|[01]\\d[0-3]\\d)',
];

/** A date in any form that changelogs use. To be matched without regard to case. */
export const DATE = `\\b(?:${namesOf(WEEKDAYS)},? )?(?:${FORMS.join('|')})(?!\\d)${TIME}?`;

const PARTS = /\d+(?:st|nd|rd|th)?|[a-z]+/gi;

/**
 * Writes a `YYYY-MM-DD` date in the form of the first example. The others decide what that one leaves open: whether
 * `3/4` has the day first, whether `12` is padded, and whether `May` is short. A time of day is left out.
 */
export function formatDateLike(examples: readonly string[], date: string): string {
  const [model = date, ...older] = examples.map((example) => example.replace(new RegExp(`${TIME}$`, 'i'), ''));
  const [year = '', month = '', day = ''] = date.split('-');
  if (/^\d{8}$/.test(model)) return year + month + day;
  const shapeOf = (example: string): string => example.replace(PARTS, (part) => (/^\d/.test(part) ? '0' : 'a'));
  const alike = [model, ...older.filter((example) => shapeOf(example) === shapeOf(model))];
  const numbers = alike.map((example) => example.match(/\d+/g) ?? []);
  const months = alike.flatMap((example) => new RegExp(`\\b${MONTH}`, 'i').exec(example)?.[0] ?? []);
  const roles = rolesOf(model, numbers, months.length > 0);
  const belowTen = numbers.flat().find((number) => Number(number) < 10);
  const isPadded = belowTen === undefined ? months.length === 0 || !model.includes(' ') : belowTen.length === 2;
  return model.replace(PARTS, (part) => {
    if (/^\d/.test(part)) {
      const role = roles.shift();
      if (role === 'year') return year.slice(-part.length);
      const number = role === 'month' ? month : day;
      return `${isPadded ? number : Number(number)}${/\D/.test(part) ? ordinalEnding(Number(day)) : ''}`;
    }
    if (part.toLowerCase() === 'of') return part;
    if (!months[0]?.startsWith(part)) return nameLike(part, WEEKDAYS[new Date(date).getUTCDay()] ?? '', WEEKDAYS);
    const example =
      months.find((name) => !/^may/i.test(name))?.replace('.', '') ?? (model.includes('-') ? 'Jan' : part);
    return nameLike(example, MONTHS[Number(month) - 1] ?? '', MONTHS);
  });
}

function rolesOf(model: string, numbers: readonly string[][], hasMonthName: boolean): string[] {
  const [own = []] = numbers;
  if (hasMonthName) return own.map((number) => (number.length === 4 ? 'year' : 'day'));
  if (own[0]?.length === 4) return ['year', 'month', 'day'];
  const telling = numbers.find(([first, second]) => Number(first) > 12 || Number(second) > 12);
  const isDayFirst = telling ? Number(telling[0]) > 12 : !model.includes('/');
  return isDayFirst ? ['day', 'month', 'year'] : ['month', 'day', 'year'];
}

function nameLike(example: string, name: string, fullNames: readonly string[]): string {
  const isFull = fullNames.some((full) => full.toLowerCase() === example.toLowerCase());
  const sized = isFull ? name : name.slice(0, 3);
  if (example === example.toUpperCase()) return sized.toUpperCase();
  return example === example.toLowerCase() ? sized.toLowerCase() : sized;
}

function ordinalEnding(day: number): string {
  return (Math.floor(day / 10) !== 1 && ['st', 'nd', 'rd'][(day % 10) - 1]) || 'th';
}
