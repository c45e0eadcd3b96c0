// Fonts, sizes and colours as CSS. Each value is checked or stripped, since a document chooses them.
import { hexColor, legibleColor, WHITE } from '../../model/colors.js';
import type { Heading, Paragraph, Run, Style } from '../../model/document.js';
import { fontKind } from '../../model/font-kinds.js';

export type Css = Record<string, string | false | undefined>;

/** What a piece of HTML is written into. */
export interface Surround {
  /** The colour behind it. Without one, HTML is bare structure, as inside Markdown. */
  ground?: string;
  /** What the element around it has set already. */
  inherited?: Css;
  /** Each text is in an element that gives its offset. */
  withOffsets?: boolean | undefined;
}

export const PAGE: Surround = { ground: WHITE };
export const BARE: Surround = {};

export function cssText(css: Css): string | undefined {
  let text = '';
  for (const property in css) if (css[property]) text += `${text && ';'}${property}:${css[property]}`;
  return text || undefined;
}

export function onBackground(surround: Surround, background: string | undefined): Surround {
  const ground = surround.ground && hexColor(background);
  return ground ? { ground, withOffsets: surround.withOffsets } : surround;
}

export function fontFamily(font: string): string {
  return `'${font.replace(/[^\p{L}\p{N} .-]/gu, '')}',${fontKind(font)}`;
}

export function styleCss(style: Style = {}, { ground }: Surround): Css {
  if (!ground) return {};
  const background = hexColor(style.background);
  return {
    'font-family': style.font && fontFamily(style.font),
    'font-size': style.size ? `${Number(style.size)}pt` : undefined,
    color: legibleColor(hexColor(style.color), background ?? ground),
    background,
    'text-transform': style.capitals === 'all' && 'uppercase',
    'font-variant': style.capitals === 'small' && 'small-caps',
  };
}

/** What all the runs have in common, to be said once. */
function sharedCss(runs: Run[], surround: Surround): Css {
  const styles = runs.filter(({ text, note }) => text && !note).map(({ style }) => styleCss(style, surround));
  const [first = {}] = styles;
  const shared = (property: string) => styles.every((css) => css[property] === first[property]) && first[property];
  return {
    'font-family': shared('font-family'),
    'font-size': shared('font-size'),
    // A link does not inherit its colour.
    color: !runs.some(({ link }) => link) && shared('color'),
  };
}

/** The CSS of the element that holds the block's runs, and what surrounds those. */
export function blockLook(block: Heading | Paragraph, outer: Surround): { css: Css; surround: Surround } {
  if (!outer.ground) return { css: {}, surround: outer };
  const { align, indent = 0, firstLineIndent = 0, background, runs } = block;
  const surround = onBackground(outer, background);
  const inherited = sharedCss(runs, surround);
  const css = {
    'text-align': align,
    'padding-inline-start': indent > 0 && `${indent}pt`,
    'text-indent': firstLineIndent !== 0 && `${Math.max(firstLineIndent, Math.min(0, -indent))}pt`,
    background: hexColor(background),
    ...inherited,
  };
  return { css, surround: { ...surround, inherited } };
}
