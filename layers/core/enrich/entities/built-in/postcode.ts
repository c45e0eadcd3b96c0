import { type Finder, finderAt, GAP, matchOf, readAt } from '../entity.js';

const namesIn = (list: string) => new Set(list.split(/\s+/));

const UK_AREAS =
  namesIn(`AB AL B BA BB BD BF BH BL BN BR BS BT BX CA CB CF CH CM CO CR CT CV CW DA DD DE DG DH DL DN DT DY
  E EC EH EN EX FK FY G GL GU GY HA HD HG HP HR HS HU HX IG IM IP IV JE KA KT KW KY L LA LD LE LL LN LS LU M ME MK ML N NE NG
  NN NP NR NW OL OX PA PE PH PL PO PR RG RH RM S SA SE SG SK SL SM SN SO SP SR SS ST SW SY TA TD TF TN TQ TR TS TW UB W WA WC
  WD WF WN WR WS WV YO ZE`);
const US_STATES =
  namesIn(`AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY
  NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY AS GU MP PR VI AA AE AP`);
/** Also words, so they count only after a comma. */
const AMBIGUOUS_STATES = namesIn('ID IN OR OK ME HI AS AA AE AP PR MS PA DE CO MD');
const NAMED_AS_ZIP =
  /(?<=\b(?:zip(?: ?code)?|postal code|Alabama|Alaska|Arizona|Arkansas|California|Colorado|Connecticut|Delaware|Florida|Georgia|Hawaii|Idaho|Illinois|Indiana|Iowa|Kansas|Kentucky|Louisiana|Maine|Maryland|Massachusetts|Michigan|Minnesota|Mississippi|Missouri|Montana|Nebraska|Nevada|Hampshire|Jersey|New Mexico|New York|Carolina|Dakota|Ohio|Oklahoma|Oregon|Pennsylvania|Rhode Island|Tennessee|Texas|Utah|Vermont|Virginia|Washington|Wisconsin|Wyoming|D\.C\.)[:,]?\s{1,2})/iy;
const STATE_BEFORE = /(?<=(,\s{0,2}|\b)([A-Z]{2})[.,]?\s{1,2})/y;

const UK = `([A-Z]{1,2})(\\d[A-Z\\d]?)(${GAP})?(\\d[A-Z]{2})`;
const CANADA = `[ABCEGHJ-NPRSTVXY]\\d[ABCEGHJ-NPRSTV-Z]${GAP}?\\d[ABCEGHJ-NPRSTV-Z]\\d`;
const ZIP = /\s\d{5}(?<=[A-Za-z][.,:]{0,2}\s{1,2}.{5})(?:-\d{4})?\b(?![-.,]\d)/g;

const lettered = finderAt(new RegExp(`\\b(?:${UK}|${CANADA})\\b`, 'g'), (hit) => {
  const [written, area, district, gap, inward = ''] = hit;
  if (!area) return matchOf(hit, written.replace(/\s*(...)$/, ' $1'));
  // Without its space it looks like any part number, so it must keep to the letters that the Post Office uses.
  const isPlausible = UK_AREAS.has(area) && (gap || !/[CIKMOV]/.test(inward));
  return isPlausible ? matchOf(hit, `${area}${district} ${inward}`) : undefined;
});

const zip = finderAt(ZIP, ({ index, 0: written }, text) =>
  followsState(text, index + 1)
    ? { start: index + 1, end: index + written.length, value: written.slice(1) }
    : undefined,
);

export const postcode: Finder = (text, from) =>
  [...lettered(text, from), ...zip(text, from)].sort((a, b) => a.start - b.start);

function followsState(text: string, index: number): boolean {
  const [, before, state = ''] = readAt(STATE_BEFORE, text, index) ?? [];
  if (!US_STATES.has(state)) return readAt(NAMED_AS_ZIP, text, index) !== null;
  return !AMBIGUOUS_STATES.has(state) || Boolean(before?.startsWith(','));
}
