import { child, elements, localName, type XmlElement } from '../../../bytes/xml.js';
import { BLACK, blended, hexColor, WHITE, withLightness } from '../../../model/colors.js';

const WHOLE = 100_000;
const USUAL_ROLES: XmlElement['attributes'] = { bg1: 'lt1', tx1: 'dk1', bg2: 'lt2', tx2: 'dk2' };
const PRESETS = new Map(
  Object.entries({ black: BLACK, white: WHITE, red: '#ff0000', green: '#008000', blue: '#0000ff', yellow: '#ffff00' }),
);

/** A document's named colours and fonts. */
export class Theme {
  readonly #elements: XmlElement | undefined;

  /** `roles` is a slide master's map from the roles of colours to their names. */
  constructor(
    root?: XmlElement,
    private readonly roles = USUAL_ROLES,
  ) {
    this.#elements = child(root, 'a:themeElements');
  }

  namedColor(name: string): string | undefined {
    const [color] = elements(child(this.#elements, 'a:clrScheme', `a:${this.roles[name] ?? name}`));
    return hexColor(color?.attributes.lastClr ?? color?.attributes.val);
  }

  /** Of an element that holds a colour, such as `a:solidFill`. */
  color(holder: XmlElement | undefined): string | undefined {
    const [choice] = elements(holder);
    const { val = '', lastClr } = choice?.attributes ?? {};
    let color = choice?.name === 'a:schemeClr' ? this.namedColor(val) : (hexColor(lastClr ?? val) ?? PRESETS.get(val));
    for (const change of elements(choice)) color &&= adjusted(color, localName(change), shareOf(change.attributes.val));
    return color;
  }

  font(kind: 'major' | 'minor'): string | undefined {
    return child(this.#elements, 'a:fontScheme', `a:${kind}Font`, 'a:latin')?.attributes.typeface || undefined;
  }

  /** A typeface, which may stand for one of the theme's: "+mn-lt". */
  typeface(written: string | undefined): string | undefined {
    return written?.startsWith('+') ? this.font(written.startsWith('+mj') ? 'major' : 'minor') : written;
  }
}

/** Strict documents write "60%" for 60000. */
export function shareOf(written = ''): number {
  return Number.parseFloat(written) / (written.endsWith('%') ? 100 : WHOLE);
}

function adjusted(color: string, change: string, share: number): string {
  if (Number.isNaN(share)) return color;
  if (change === 'lumMod') return withLightness(color, (lightness) => lightness * share);
  if (change === 'lumOff') return withLightness(color, (lightness) => lightness + share);
  if (change === 'shade') return blended(color, share, BLACK);
  return change === 'tint' || change === 'alpha' ? blended(color, share, WHITE) : color;
}
