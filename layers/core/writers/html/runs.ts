import type { Picture, Run, Style } from '../../model/document.js';
import { POINTS_IN_A_PIXEL } from '../../model/units.js';
import { pictureTarget, safeLink } from '../links.js';
import { element, escapeHtml, startTag } from './markup.js';

const TAGS = [
  ['code', 'code'],
  ['strike', 's'],
  ['underline', 'u'],
  ['italic', 'em'],
  ['bold', 'strong'],
] as const;

export function runsHtml(runs: Run[]): string {
  let html = '';
  let openLink: string | undefined;
  for (const run of runs) {
    const link = run.note ? undefined : safeLink(run.link);
    if (link !== openLink) html += (openLink ? '</a>' : '') + (link ? startTag('a', { href: link }) : '');
    openLink = link;
    html += runHtml(run, link !== undefined);
  }
  return openLink ? `${html}</a>` : html;
}

function runHtml({ text, style = {}, note, picture, revision }: Run, isInLink: boolean): string {
  if (picture) return pictureHtml(picture, isInLink);
  let html = escapeHtml(text).replaceAll('\n', '<br>');
  if (note) return element('sup', {}, element('a', { href: `#note-${note}` }, html));
  for (const [key, tag] of TAGS) if (style[key]) html = `<${tag}>${html}</${tag}>`;
  if (style.script) html = element(style.script === 'super' ? 'sup' : 'sub', {}, html);
  const css = styleCss(style);
  if (css || style.hidden) html = element('span', { class: style.hidden && 'hidden', style: css || undefined }, html);
  if (!revision) return html;
  return element(
    revision.kind === 'insertion' ? 'ins' : 'del',
    { cite: revision.author, datetime: revision.date },
    html,
  );
}

/** Each value is checked or stripped, since a document chooses them. */
function styleCss({ font, size, color, background }: Style): string {
  const isColor = (value = '') => /^#[\da-f]{6}$/i.test(value);
  return [
    font && `font-family:'${font.replace(/[^\p{L}\p{N} .-]/gu, '')}'`,
    size && `font-size:${Number(size)}pt`,
    isColor(color) && `color:${color}`,
    isColor(background) && `background:${background}`,
  ]
    .filter(Boolean)
    .join(';');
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
