import type { NotesStyle } from '../../../notes/style.ts';
import { findHeadings } from './headings.ts';

const MARKDOWN_INLINE = /\\.|(`+)(?!`)(.+?)(?<!`)\1(?!`)(\w?)|\[((?:\\.|[^\]\\])+)\]\(([^()\s]+)\)|&(lt|gt|amp);|\|/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&' };
const RST_INLINE = /``(.+?)``|(?::([\w:-]+):)?`([^`]+?)(?:\s*<([^<>`]+)>)?`(_{0,2})/gs;
const ISSUE_ROLES = /^(issue|pr|pull|gh\w*|bug)$/;

/** Comments, labels and towncrier's preview, each with its indented lines. */
export const RST_COMMENTS = /^\.\. (?:towncrier|(?![\w-]+::)).*(?:\n[ \t]+\S.*)*\n*/gm;

/** Markdown notes as reStructuredText: headings, lists, code and links. */
export function markdownToRst(notes: string, bullet: string, heading: NonNullable<NotesStyle['groupHeading']>): string {
  const lines: string[] = [];
  let [isCode, listIndent] = [false, ''];
  const blankLine = (): unknown => lines.at(-1) && lines.push('');
  for (const line of notes.split(/\r?\n/)) {
    const [, spaces = '', text = ''] = /^(\s*)(.*)/.exec(line) ?? [];
    // What continues an entry lines up with its text.
    const indent = spaces && ' '.repeat(Math.max(0, spaces.length + bullet.length - 2));
    const title = /^#{1,6} +(.*)/.exec(line)?.[1];
    const entry = /^[-*+] +(.*)/.exec(text)?.[1];
    if (text.startsWith('```')) {
      isCode = !isCode;
      blankLine();
      if (isCode) lines.push(`${indent}::`, '');
    } else if (text === '') blankLine();
    else if (isCode) lines.push(`${indent}    ${text}`);
    else if (title !== undefined) {
      blankLine();
      lines.push(...heading(inlineRst(title)).trimEnd().split('\n'), '');
    } else if (entry === undefined) lines.push(indent + inlineRst(text));
    else {
      if (indent !== listIndent) blankLine();
      listIndent = indent;
      lines.push(`${indent}${indent ? '- ' : bullet}${inlineRst(entry)}`);
    }
  }
  return lines.join('\n').trimEnd();
}

/** Notes from a reStructuredText changelog as Markdown, which is what forges show. */
export function rstToMarkdown(notes: string): string {
  let text = notes;
  for (const { title, start, end } of findHeadings(notes, 'rst').reverse()) {
    text = `${text.slice(0, start)}### ${title}\n${text.slice(end)}`;
  }
  return text
    .replace(
      /^( *)\.\. (?:code-block|code|sourcecode):: *(\w*)\n+((?:\1 +.*\n*)+)/gm,
      (_all, indent, language, code: string) =>
        [`${indent}\`\`\`${language}`, code.trimEnd(), `${indent}\`\`\`\n\n`].join('\n'),
    )
    .replace(RST_COMMENTS, '')
    .replace(RST_INLINE, (all, code?: string, role?: string, label = '', target?: string, link?: string) => {
      if (all.startsWith('```')) return all;
      if (code !== undefined) return code.includes('`') ? all : `\`${code}\``;
      if (role === undefined) return link ? (target ? `[${label}](${target})` : label) : all;
      return ISSUE_ROLES.test(role) && /^\d+$/.test(label) ? `#${label}` : `\`${label.replace(/^~(.*\.)?/, '')}\``;
    })
    .trim();
}

function inlineRst(markdown: string): string {
  return markdown.replace(
    MARKDOWN_INLINE,
    (all, _ticks, code?: string, next?: string, label?: string, url?: string, entity?: string) => {
      // Inline markup must not touch the next word.
      if (code !== undefined) return `\`\`${code.trim()}\`\`${next ? `\\ ${next}` : ''}`;
      if (label !== undefined) return `\`${label.replaceAll('`', '')} <${url}>\`__`;
      return all === '|' ? '\\|' : (ENTITIES[entity ?? ''] ?? all);
    },
  );
}
