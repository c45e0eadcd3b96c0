// Time zones by name ("Europe/Paris") or by offset ("GMT+02:00"). This machine's own zone is never used.

export const MINUTE = 60_000;
export const DAY = 86_400_000;

const FIXED = /^(?:GMT|UTC|UT|Z)?(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const formats = new Map<string, Intl.DateTimeFormat>();

/** In minutes east of Greenwich. Nothing unless the zone is one offset all year. */
export function fixedOffset(zone: string): number | undefined {
  const [whole, sign, hours = 0, minutes = 0] = FIXED.exec(zone) ?? [];
  return whole ? (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) : undefined;
}

function nameAt(zone: string, time: number, style: 'longOffset' | 'short' | 'long', locale = 'en-US'): string {
  const key = [zone, style, locale].join();
  let format = formats.get(key);
  try {
    format ??= new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName: style });
  } catch {
    throw new RangeError('the time zone is unknown. Write it as Europe/Paris or GMT+01:00');
  }
  formats.set(key, format);
  return format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? '';
}

/** In minutes east of Greenwich. Throws RangeError for an unknown zone. */
export function offsetAt(zone: string, time: number): number {
  // Before the railways, offsets had seconds.
  return fixedOffset(zone) ?? fixedOffset(nameAt(zone, time, 'longOffset').slice(0, 'GMT+00:00'.length)) ?? 0;
}

/** The instant at which the zone's clocks show what UTC's show at `clock`. */
export function instantOf(clock: number, zone: string): number {
  return clock - MINUTE * offsetAt(zone, clock - MINUTE * offsetAt(zone, clock));
}

export function offsetText(minutes: number, separator = ':'): string {
  const digits = (value: number) => `${Math.floor(value)}`.padStart(2, '0');
  return `${minutes < 0 ? '-' : '+'}${digits(Math.abs(minutes) / 60)}${separator}${digits(Math.abs(minutes) % 60)}`;
}

/** Such as "CEST", or else the offset. Each English locale knows the short names of its own part of the world. */
export function zoneName(zone: string, time: number, style: 'short' | 'long' = 'short'): string {
  if (/^(UTC|GMT)$/i.test(zone)) return zone.toUpperCase();
  const locales = fixedOffset(zone) === undefined ? ['en-US', 'en-GB', 'en-AU', 'en-IN'] : [];
  const name = locales.map((locale) => nameAt(zone, time, style, locale)).find((text) => !/\d/.test(text));
  return name ?? `GMT${offsetText(offsetAt(zone, time))}`;
}

/** The hours of the short names that mail and Java both know. */
export const NAMED_OFFSETS = new Map(
  Object.entries({ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, BST: 1, CET: 1, CEST: 2 }),
);
