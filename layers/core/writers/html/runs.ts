import type { Picture, Placement, Revision, Run } from '../../model/document.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { pictureTarget, safeLink } from '../links.js';
import { bookmarksHtml } from './anchors.js';
import { cssText, type Surround, styleCss } from './look.js';
import { element, escapeHtml, startTag } from './markup.js';
import { mathmlOf } from './mathml.js';

const TAGS = [
  ['code', 'code'],
  ['strike', 's'],
  ['underline', 'u'],
  ['italic', 'em'],
  ['bold', 'strong'],
] as const;

export function runsHtml(runs: Run[], surround: Surround): string {
  let html = '';
  let openLink: string | undefined;
  for (const run of runs) {
    const link = run.note ? undefined : safeLink(run.link);
    // One anchor cannot stand inside another.
    if (link !== openLink || run.bookmarks)
      html += (openLink ? '</a>' : '') + bookmarksHtml(run.bookmarks) + (link ? startTag('a', { href: link }) : '');
    openLink = link;
    html += inRevisionTag(runHtml(run, surround, link !== undefined), run.revision);
  }
  return openLink ? `${html}</a>` : html;
}

/** A listing has no styles of its own. */
export function codeHtml(runs: Run[], surround: Surround): string {
  return runs
    .map((run) =>
      run.annotation || run.bookmarks ? runsHtml([run], surround) : placed(escapeHtml(run.text), run, surround),
    )
    .join('');
}

/** A parser would drop a carriage return, and all after it would be off by one. A tracked deletion has no place. */
export function placed(
  html: string,
  { start, end, formula }: Placement & Pick<Run, 'formula'>,
  { withOffsets }: Surround,
): string {
  return withOffsets && start !== end
    ? `<span data-at="${start}"${formula ? ` data-to="${end}"` : ''}>${html.replaceAll('\r', '&#13;')}</span>`
    : html;
}

export function inRevisionTag(html: string, revision: Revision | undefined): string {
  if (!revision) return html;
  const { kind, author, date, title, css } = revision;
  return element(kind === 'insertion' ? 'ins' : 'del', { cite: author, datetime: date, title, style: css }, html);
}

function runHtml(run: Run, surround: Surround, isInLink: boolean): string {
  const { text, style = {}, note, picture, formula, revision, annotation } = run;
  if (picture) return pictureHtml(picture, isInLink);
  let html = placed(formula ? mathmlOf(formula) : escapeHtml(text).replaceAll('\n', '<br>'), run, surround);
  if (note) return element('sup', {}, element('a', { href: `#note-${note}` }, html));
  for (const [key, tag] of TAGS) if (style[key]) html = `<${tag}>${html}</${tag}>`;
  if (style.script) html = element(style.script === 'super' ? 'sup' : 'sub', {}, html);
  const css = styleCss(style, surround);
  for (const property in css) {
    // The text's own colours would hide those of its reviewer.
    const isOverruled = revision?.css && (property === 'color' || property === 'background');
    if (isOverruled || css[property] === surround.inherited?.[property]) css[property] = undefined;
  }
  const own = cssText(css);
  if (!own && !style.hidden && !annotation) return html;
  const tag = annotation === 'highlight' ? 'mark' : 'span';
  const kind = [annotation !== 'highlight' && annotation, style.hidden && 'hidden'].filter(Boolean).join(' ');
  return element(tag, { class: kind || undefined, style: own }, html);
}

export function pictureHtml(picture: Picture, isInLink = false): string {
  const { source, link } = pictureTarget(picture);
  const pixels = (points: number | undefined) => (points ? Math.round(points / POINTS_IN_A_PIXEL) : undefined);
  if (source) {
    return startTag('img', {
      src: source,
      alt: picture.description ?? '',
      width: pixels(picture.width),
      height: pixels(picture.height),
    });
  }
  const name = escapeHtml(picture.description ?? 'Picture');
  return link && !isInLink
    ? element('a', { class: 'picture', href: link }, name)
    : element('span', { class: 'picture' }, name);
}
