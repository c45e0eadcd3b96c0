import type { Picture, Run } from '../../model/document.js';
import { textOf } from '../../model/tree.js';
import { inRevisionTag } from '../html/runs.js';
import { pictureTarget, safeLink } from '../links.js';
import { escapeInline, fenceFor, linkDestination } from './escape.js';
import { latexOf } from './latex.js';

/** What makes runs belong together, and how such a group is wrapped, from the outermost in. */
interface Layer {
  keyOf(run: Run): string | undefined;
  /** `isClear` says whether a delimiter would be recognised between the group and its neighbours. */
  wrap(inner: string, key: string, isClear: boolean): string;
}

function delimited(flag: 'bold' | 'italic' | 'strike', delimiter: string, tag: string): Layer {
  return {
    keyOf: (run) => (run.style?.[flag] ? tag : undefined),
    // Inside a word, or against punctuation, CommonMark may not see a delimiter. It always sees a tag.
    wrap: (inner, _, isClear) => (isClear ? `${delimiter}${inner}${delimiter}` : `<${tag}>${inner}</${tag}>`),
  };
}

const inTag: Layer['wrap'] = (inner, tag) => `<${tag}>${inner}</${tag}>`;

/** An address that is its own text is written once. */
function linked(inner: string, address: string): string {
  const destination = linkDestination(address);
  const isOwnText = /^https?:\/\/[^&]+$/.test(address) && destination === address && inner === escapeInline(address);
  return isOwnText ? `<${address}>` : `[${inner}](${destination})`;
}

const LAYERS: Layer[] = [
  { keyOf: (run) => safeLink(run.link), wrap: linked },
  {
    keyOf: ({ revision }) =>
      revision && inRevisionTag('', revision).replace(/[\n\r|]/g, (raw) => `&#${raw.charCodeAt(0)};`),
    wrap: (inner, tags) => tags.replace('></', () => `>${inner}</`),
  },
  delimited('bold', '**', 'strong'),
  delimited('italic', '*', 'em'),
  delimited('strike', '~~', 's'),
  { keyOf: ({ style }) => style?.script && (style.script === 'super' ? 'sup' : 'sub'), wrap: inTag },
];

/** The runs as lines of Markdown with no white space at their ends. Markup never spans a line. */
export function inlineLines(runs: Run[]): string[] {
  const [only] = runs;
  if (runs.length === 1 && only && isUnmarked(only)) {
    const text = escapeInline(only.text);
    return /[\n\r]/.test(text) ? text.split(/[\n\r]/).map((line) => line.trim()) : [text.trim()];
  }
  const lines: Run[][] = [[]];
  for (const run of runs) {
    run.text.split(/[\n\r]/).forEach((text, index) => {
      if (index > 0) lines.push([]);
      if (text || run.picture) lines.at(-1)?.push({ ...run, text });
    });
  }
  return lines.map((line) => layered(line, 0).trim());
}

/** For a heading or a table's header, which is bold already. */
export function withoutBold(runs: Run[]): Run[] {
  return runs.map((run) => ({ ...run, style: { ...run.style, bold: false } }));
}

function isObject({ picture, note, formula }: Run): boolean {
  return Boolean(picture ?? note ?? formula);
}

function isUnmarked(run: Run): boolean {
  return !isObject(run) && !run.style?.code && LAYERS.every(({ keyOf }) => keyOf(run) === undefined);
}

function groupsOf(runs: Run[], keyOf: Layer['keyOf']): { key: string | undefined; runs: Run[] }[] {
  const groups: { key: string | undefined; runs: Run[] }[] = [];
  for (const run of runs) {
    const key = keyOf(run);
    const last = groups.at(-1);
    if (last && last.key === key) last.runs.push(run);
    else groups.push({ key, runs: [run] });
  }
  return groups;
}

/** `before` and `after` are the characters around the runs; a space stands for the edge of a line or a wrapper. */
function layered(runs: Run[], depth: number, before = ' ', after = ' '): string {
  const layer = LAYERS[depth];
  if (!layer) return leaves(runs);
  const groups = groupsOf(runs, layer.keyOf);
  const parts: string[] = [];
  groups.forEach(({ key, runs: members }, index) => {
    const previous = parts.at(-1)?.at(-1) ?? before;
    const next = groups[index + 1] ? (groups[index + 1]?.runs[0]?.text[0] ?? '!') : after;
    if (key === undefined) {
      append(parts, layered(members, depth + 1, previous, next));
      return;
    }
    const inner = layered(members, depth + 1);
    const core = inner.trim();
    const leading = inner.slice(0, inner.length - inner.trimStart().length);
    const trailing = inner.slice(inner.trimEnd().length);
    const isClear = isBoundary(leading.at(-1) ?? previous, core[0]) && isBoundary(trailing[0] ?? next, core.at(-1));
    append(parts, core ? leading + layer.wrap(core, key, isClear) + trailing : inner);
  });
  return parts.join('');
}

function isBoundary(outside: string, inside = ''): boolean {
  return (
    outside === ' ' || outside === '\t' || (/[.,;:!?()[\]"'“”‘’/–—-]/.test(outside) && /[\p{L}\p{N}]/u.test(inside))
  );
}

/** Keeps two harmless parts from forming markup where they meet: "!" and a link, a note's mark and "(" or ":". */
function append(parts: string[], part: string): void {
  const last = parts.at(-1) ?? '';
  if (part.startsWith('[') && last.endsWith('!')) parts[parts.length - 1] = `${last.slice(0, -1)}\\!`;
  if (part) parts.push(last.endsWith(']') && /^[(:]/.test(part) ? `\\${part}` : part);
}

function leaves(runs: Run[]): string {
  const kindOf = (run: Run) => (isObject(run) ? 'object' : run.style?.code ? 'code' : undefined);
  const parts: string[] = [];
  for (const { key, runs: members } of groupsOf(runs, kindOf)) {
    if (key === 'object') for (const run of members) append(parts, objectMarkdown(run));
    else append(parts, key === 'code' ? codeSpan(textOf(members)) : escapeInline(textOf(members)));
  }
  return parts.join('');
}

function objectMarkdown({ picture, note, formula, link }: Run): string {
  if (formula) return `$${latexOf(formula)}$`;
  return picture ? pictureMarkdown(picture, Boolean(safeLink(link))) : `[^${note}]`;
}

function codeSpan(text: string): string {
  const code = text.trim();
  if (!code) return text;
  // Link definitions and table cells are found before code spans are, and nothing can be escaped inside one.
  if (/\]:|\\\|/.test(code)) return text.replace(code, () => `<code>${escapeInline(code)}</code>`);
  const fence = fenceFor(code, 1);
  const padding = code.startsWith('`') || code.endsWith('`') ? ' ' : '';
  return text.replace(code, () => `${fence}${padding}${code}${padding}${fence}`);
}

export function pictureMarkdown(picture: Picture, isInLink = false): string {
  const { source, link } = pictureTarget(picture);
  const description = escapeInline(picture.description?.replace(/\s+/g, ' ').trim() ?? '');
  if (source) return `![${description}](${linkDestination(source)})`;
  if (link && !isInLink) return `[${description || 'Picture'}](${linkDestination(link)})`;
  return description || (isInLink ? 'Picture' : '');
}
