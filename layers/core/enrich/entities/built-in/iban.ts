import { countrySpecs } from 'ibantools';
import { finderAt, GAP, HYPHENS, readAt } from '../entity.js';

const BETWEEN = `(?:${GAP}|[${HYPHENS}])?`;

const byCountry = new Map<string, { whole: RegExp; account: RegExp }>();
for (const [country, { chars, bban_regexp: account }] of Object.entries(countrySpecs)) {
  if (!chars || !account) continue;
  const whole = new RegExp(`[A-Z]{2}(?:${BETWEEN}[A-Z\\d]){${chars - 2}}(?![A-Z\\d])`, 'iy');
  byCountry.set(country, { whole, account: new RegExp(account) });
}

/** Its country fixes its length, so the words after it are never taken for a part of it. */
export const iban = finderAt(/\b[A-Za-z]{2}\d\d[^,.;:]{11}/g, ({ index }, text) => {
  const shape = byCountry.get(text.slice(index, index + 2).toUpperCase());
  const written = shape && readAt(shape.whole, text, index)?.[0];
  if (!written) return undefined;
  const value = written.toUpperCase().replace(/[^A-Z\d]/g, '');
  const remainder = [...value.slice(4), ...value.slice(0, 4)].reduce((rest, character) => {
    const number = Number.parseInt(character, 36);
    return (rest * (number > 9 ? 100 : 10) + number) % 97;
  }, 0);
  return remainder === 1 && shape.account.test(value.slice(4))
    ? { start: index, end: index + written.length, value }
    : undefined;
});
