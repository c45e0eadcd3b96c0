const LEAST_LETTERS = 12;
const WINDOW_CHARACTERS = 300;
const MOST_WINDOWS = 9;

/** Addresses and codes look like no language, or like English. */
const NOT_PROSE = /\S{0,200}(?:@|:\/\/|\d)\S*/g;

/**
 * The ISO 639-1 code of the main language, if it can be told. The detector looks at only a few hundred characters, and
 * documents open with letterheads and mail headers, so windows across the text each get a vote.
 */
export async function detectLanguage(sample: string): Promise<string | undefined> {
  const step = Math.max(WINDOW_CHARACTERS, Math.ceil(sample.length / MOST_WINDOWS));
  const votes = new Map<string, number>();
  for (let start = 0; start < sample.length; start += step) {
    const window = sample.slice(start, start + WINDOW_CHARACTERS).replace(NOT_PROSE, ' ');
    const letters = window.match(/\p{L}/gu)?.length ?? 0;
    if (letters < LEAST_LETTERS) continue;
    const { eld } = await import('eld/extrasmall');
    const result = eld.detect(window);
    if (result.language && result.isReliable()) votes.set(result.language, (votes.get(result.language) ?? 0) + letters);
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}
