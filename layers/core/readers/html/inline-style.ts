import type { Style } from '../../model/document.js';
import { attribute, type Element } from './nodes.js';

const STYLE_OF_TAG = new Map<string, Style>(
  Object.entries<Style>({
    'b strong dt summary': { bold: true },
    'i em cite dfn var': { italic: true },
    'u ins': { underline: true },
    's strike del': { strike: true },
    'code kbd samp tt': { code: true },
    sup: { script: 'super' },
    sub: { script: 'sub' },
    mark: { background: '#ffff00' },
  }).flatMap(([tags, style]) => tags.split(' ').map((tag) => [tag, style] as const)),
);

/** The declarations of a `style` attribute, in lower case. Style sheets are not applied. */
export function declarationsOf(element: Element): ReadonlyMap<string, string> {
  const declarations = new Map<string, string>();
  for (const declaration of attribute(element, 'style')?.toLowerCase().split(';') ?? []) {
    const [property = '', value = ''] = declaration.split(':', 2);
    declarations.set(property.trim(), value.replace('!important', '').trim());
  }
  return declarations;
}

/** The style of text inside `element`. */
export function styleWithin(
  element: Element,
  css: ReadonlyMap<string, string>,
  inherited: Style | undefined,
): Style | undefined {
  const ofTag = STYLE_OF_TAG.get(element.tagName);
  const isHidden =
    attribute(element, 'hidden') !== undefined || css.get('display') === 'none' || css.get('visibility') === 'hidden';
  if (!ofTag && !isHidden && css.size === 0) return inherited;

  const style = { ...inherited, ...ofTag };
  if (isHidden) style.hidden = true;
  const weight = css.get('font-weight') ?? '';
  if (/^(bold|[6-9]00)/.test(weight)) style.bold = true;
  // Google Docs wraps what it copies in <b style="font-weight:normal">.
  else if (/^(normal|[1-5]00)/.test(weight)) delete style.bold;
  if (/^(italic|oblique)/.test(css.get('font-style') ?? '')) style.italic = true;
  const decoration = css.get('text-decoration') ?? '';
  if (decoration.includes('underline')) style.underline = true;
  if (decoration.includes('line-through')) style.strike = true;
  return Object.keys(style).length > 0 ? style : undefined;
}
