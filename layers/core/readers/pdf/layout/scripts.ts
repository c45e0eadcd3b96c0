// What the layout needs to know about writing systems.

export const RIGHT_TO_LEFT = /[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** Chinese and Japanese, which have no spaces between words. */
export const UNSPACED = /[\u2e80-\u312f\u3190-\u9fff\uf900-\ufaff\ufe10-\ufe4f\uff01-\uff9f]/;

export const ENDS_SENTENCE = /[.!?:。！？：؟]["'”’)\]»」]*\d{0,3}$/;

export function isMostlyRightToLeft(text: string): boolean {
  if (!RIGHT_TO_LEFT.test(text)) return false;
  const letters = text.match(/\p{L}/gu) ?? [];
  return letters.filter((letter) => RIGHT_TO_LEFT.test(letter)).length * 2 >= letters.length;
}

export function areRightToLeft(lines: { text: string }[]): boolean {
  return (
    lines.some(({ text }) => RIGHT_TO_LEFT.test(text)) && isMostlyRightToLeft(lines.map(({ text }) => text).join(''))
  );
}
