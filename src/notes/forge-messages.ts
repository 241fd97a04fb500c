/** A commit's message, or one of the messages that a squash lists. */
export interface Message {
  title: string;
  body: string;
}

const AZURE_TITLE = /^Merged PR \d+: +(.+)/;
const GITEA_TITLE = /^Merge pull request '(.+)' (\(#\d+\)) from /;
// GitHub, Bitbucket Cloud and Server, and GitLab put the pull request's title on the body's first line.
const TITLE_IN_BODY =
  /^(?:Merge pull request #(\d+) (?:from|in) |Merged in \S+ \(pull request #\d+\)|Merge branch '.+' into ')/;
const SERVER_TITLE = /^Pull request #\d+: +(.+)/;
const LISTED_TITLE = /^[*-] +(?=\S)/m;
const GIT_SQUASH = /^commit [0-9a-f]{40,}\n(?:\w+: .*\n)+\n/m;

// Most bodies have none of these, and are taken as they are.
const QUOTING_MARKS = /```|~~~|[<>\r]/;
const CODE_BLOCKS = /^ {0,3}(`{3,}|~{3,})[^`\n]*$[\s\S]*?^ {0,3}\1[`~]*[ \t]*$/gm;
const QUOTED_LINES = /<!--[\s\S]*?-->|^ {0,3}>.*$/gm;
const QUOTING_TAGS = /^[ \t]*<(details|blockquote)\b[^>]*>|(?<!`)<\/(?:details|blockquote)>/gim;
const DEPENDENCY_UPDATE = /^(?:\w+\(deps(?:-dev)?\)|deps:|bump |update dependency )/i;
const THEIR_NOTES = /^(?:#{1,6} +|\*\*)?(?:release notes|changelog)\b.*$[\s\S]*/im;

/** The pull request's own title, without the words that a forge puts around it. */
export function pullRequestMessage(subject: string, body: string): Message {
  if (!subject.startsWith('Merge') && !subject.startsWith('Pull')) return { title: subject, body };
  const inSubject = AZURE_TITLE.exec(subject) ?? SERVER_TITLE.exec(subject) ?? GITEA_TITLE.exec(subject);
  if (inSubject) return { title: inSubject.slice(1).join(' '), body };
  const [isAbove, number] = TITLE_IN_BODY.exec(subject) ?? [];
  const first = messageOf(body);
  if (!isAbove || first.title === '' || LISTED_TITLE.test(first.title)) return { title: subject, body };
  return { title: number ? `${first.title} (#${number})` : first.title, body: first.body };
}

/** The messages that a squash lists in its body: a forge's bullets, or the log that `git merge --squash` writes. */
export function listedMessages(body: string): Message[] {
  const isLog = GIT_SQUASH.test(body);
  return body
    .split(isLog ? GIT_SQUASH : LISTED_TITLE)
    .slice(1)
    .map((listed) => messageOf(isLog ? listed.replace(/^ {4}/gm, '') : listed));
}

/** A body without what it quotes: code, quotations, folded sections, and a dependency's release notes. */
export function ownWords({ title, body }: Message): string {
  if (!QUOTING_MARKS.test(body) && !DEPENDENCY_UPDATE.test(title)) return body;
  const text = body.replaceAll('\r\n', '\n').replace(CODE_BLOCKS, '').replace(QUOTED_LINES, '');
  let [own, depth, start] = ['', 0, 0];
  for (const { 0: tag, 1: opens, index } of text.matchAll(QUOTING_TAGS)) {
    if (depth === 0) own += text.slice(start, index);
    depth = Math.max(0, depth + (opens ? 1 : -1));
    start = index + tag.length;
  }
  // A forge cuts a long description short, which can leave a tag open.
  if (depth === 0) own += text.slice(start);
  return own === text && DEPENDENCY_UPDATE.test(title) ? own.replace(THEIR_NOTES, '') : own;
}

/** A squash adds the pull request's number to the title. */
export function splitPullRequest(title: string): { text: string; number: string | undefined } {
  const found = title.endsWith(')') ? / \(#(\d+)\)$/.exec(title) : null;
  return { text: found ? title.slice(0, found.index) : title, number: found?.[1] };
}

function messageOf(text: string): Message {
  const [title = '', ...lines] = text.split('\n');
  return { title: title.trim(), body: lines.join('\n').trim() };
}
