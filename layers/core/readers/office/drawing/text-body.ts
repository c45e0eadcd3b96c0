// DrawingML text, as in the shapes and tables of slides and sheets.
import { child, descendants, elements, isOn, numberOf, textIn, type XmlElement } from '../../../bytes/xml.js';
import { restyled, styledRun } from '../../../model/building.js';
import type { Alignment, Block, Style } from '../../../model/document.js';
import { rounded } from '../../../model/units.js';
import { Flow } from '../../flow/flow.js';
import { bulletOf } from '../../flow/lists.js';
import { fromLineStart } from '../../flow/paragraphs.js';
import { symbolCharacter } from '../../flow/symbols.js';
import { officeMath } from '../../math/office-math.js';
import { formulaRun } from '../../math/runs.js';
import { SlideNumbering } from '../../slides/numbering.js';
import { chosenChildren } from '../alternatives.js';
import type { OfficePart } from '../office-file.js';
import { unescaped } from '../properties.js';
import { shareOf, type Theme } from './theme.js';

export interface DrawingContext {
  part: OfficePart;
  theme: Theme;
  /** What a field for the slide's number shows. */
  slideNumber?: number | undefined;
}

export interface TextSetting {
  /** The list styles that it inherits from, the nearest first. */
  inherited?: (XmlElement | undefined)[];
  /** What the shape's or the table's style gives, under the text's own settings. */
  style?: Style;
  background?: string | undefined;
  isTitle?: boolean;
}

const ALIGNMENTS = new Map<string | undefined, Alignment>([
  ['ctr', 'center'],
  ['r', 'right'],
  ['just', 'justify'],
  ['dist', 'justify'],
]);
const BULLETS = new Set(['a:buNone', 'a:buChar', 'a:buAutoNum', 'a:buBlip']);

export function readTextBody(
  body: XmlElement | undefined,
  context: DrawingContext,
  setting: TextSetting = {},
): Block[] {
  const { inherited = [], background, isTitle } = setting;
  const flow = new Flow();
  const numbering = new SlideNumbering(context.part.file.warnings);
  const scale = shareOf(child(body, 'a:bodyPr', 'a:normAutofit')?.attributes.fontScale) || 1;
  const lines = elements(body, 'a:p');
  for (const line of lines) {
    const own = child(line, 'a:pPr');
    const level = Number(/^[0-8]$/.exec(own?.attributes.lvl ?? '')?.[0] ?? 0);
    const [ownLevel, ...outerLevels] = [child(body, 'a:lstStyle'), ...inherited].map((list) =>
      child(list, `a:lvl${level + 1}pPr`),
    );
    const defaults = (style: Style, properties: XmlElement | undefined) =>
      withRunProperties(style, child(properties, 'a:defRPr'), context.theme);
    const base = defaults({ ...outerLevels.reduceRight(defaults, {}), ...setting.style }, ownLevel);
    const hasText = addRuns(flow, line, base, scale, context);
    // A title is one heading, however many paragraphs it was typed as.
    if (isTitle && line !== lines.at(-1)) {
      flow.add(styledRun('\n', base));
      continue;
    }
    const chain = [own, ownLevel, ...outerLevels];
    const attribute = (name: string) => chain.find((one) => one?.attributes[name])?.attributes[name];
    const rightToLeft = isOn(attribute('rtl'));
    const align = fromLineStart(ALIGNMENTS.get(attribute('algn')) ?? 'left', rightToLeft);
    const bullet = chain.flatMap((one) => elements(one)).find(({ name }) => BULLETS.has(name));
    const place = hasText && !isTitle ? listPlace(bullet, level, numbering) : undefined;
    flow.endParagraph({ align, rightToLeft, background, ...(isTitle && { outlineLevel: 0 }) }, () => place);
  }
  return flow.finish();
}

function listPlace(bullet: XmlElement | undefined, level: number, numbering: SlideNumbering) {
  const { type, startAt, char = '•' } = bullet?.attributes ?? {};
  if (bullet?.name === 'a:buAutoNum') return numbering.numbered(level, type ?? '', numberOf(startAt) ?? 1);
  return numbering.unnumbered(level, bullet && bullet.name !== 'a:buNone' ? bulletOf(char) : undefined);
}

/** Returns whether there was any text. */
function addRuns(flow: Flow, line: XmlElement, base: Style, scale: number, context: DrawingContext): boolean {
  let hasText = false;
  for (const run of chosenChildren(line)) {
    const properties = child(run, 'a:rPr');
    const style = withRunProperties(base, properties, context.theme);
    const isNumber = run.name === 'a:fld' && run.attributes.type === 'slidenum' && context.slideNumber !== undefined;
    const symbolFont = child(properties, 'a:sym')?.attributes.typeface ?? '';
    const text = unescaped(
      isNumber ? String(context.slideNumber) : run.name === 'a:br' ? '\n' : textIn(child(run, 'a:t')),
    )
      .replace(/\r\n?|\v/g, '\n')
      .replace(/[\uf020-\uf0ff]/g, (character) => symbolCharacter(symbolFont, character.charCodeAt(0)));
    const scaled = style.size && scale !== 1 ? { ...style, size: rounded(style.size * scale) } : style;
    flow.add(styledRun(text, scaled, context.part.address(child(properties, 'a:hlinkClick')?.attributes['r:id'])));
    const equations = descendants(run, 'm:oMath');
    for (const equation of equations) flow.add(formulaRun(officeMath(equation)));
    hasText ||= text.trim() !== '' || equations.length > 0;
  }
  return hasText;
}

function withRunProperties(inherited: Style, properties: XmlElement | undefined, theme: Theme): Style {
  if (!properties) return inherited;
  const { b, i, u, strike, sz, baseline, cap } = properties.attributes;
  const given = <Value>(attribute: string | undefined, value: Value) => (attribute === undefined ? undefined : value);
  const raised = numberOf(baseline) ?? 0;
  return restyled(inherited, {
    bold: given(b, isOn(b)),
    italic: given(i, isOn(i)),
    underline: given(u, u !== 'none'),
    strike: given(strike, strike !== 'noStrike'),
    script: given(baseline, raised !== 0 && (raised > 0 ? 'super' : 'sub')),
    capitals: given(cap, (cap === 'all' || cap === 'small') && cap),
    size: given(sz, Number(sz) / 100),
    font: theme.typeface(child(properties, 'a:latin')?.attributes.typeface),
    color: theme.color(child(properties, 'a:solidFill')),
    background: theme.color(child(properties, 'a:highlight')),
  });
}
