// Dates as Notes writes them, and the zones that it names.
import { formatDate } from '../dates/date-patterns.js';
import { DAY, fixedOffset, instantOf, MINUTE, NAMED_OFFSETS, offsetAt, offsetText, zoneName } from '../dates/zones.js';

export interface Dated {
  text: string;
  /** Where the text is a date in another form. */
  iso?: string | undefined;
  /** That of the clock it was read from, where the date itself is in UTC. */
  utcOffset?: string | undefined;
}

export interface Moment {
  /** As a clock in UTC would show it. */
  clock: number;
  /** In minutes. A date with no zone is taken to be in the record's. */
  offset: number | undefined;
  hasTime: boolean;
}

const ISO = /^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)/;
const NOTES = /^(?<month>\d\d?)\/(?<day>\d\d?)\/(?<year>\d{4})/;
const TIME = /^(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([AP]M)? ?(\S+)?)?$/i;

export function momentOf({ text, iso = text.trim(), utcOffset }: Dated): Moment | undefined {
  const date = ISO.exec(iso) ?? NOTES.exec(iso);
  const time = date && TIME.exec(iso.slice(date[0].length));
  if (!time) return undefined;
  const { year, month, day } = date.groups ?? {};
  const [, hours, minutes = 0, seconds = 0, half, zone] = time;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const clock = Date.UTC(Number(year), Number(month) - 1, Number(day), hour, Number(minutes), Number(seconds));
  const offset = zone === undefined ? undefined : (fixedOffset(zone) ?? 60 * (NAMED_OFFSETS.get(zone) ?? Number.NaN));
  if (new Date(clock).getUTCMonth() !== Number(month) - 1 || Number.isNaN(offset)) return undefined;
  const own = offset !== undefined && utcOffset ? fixedOffset(utcOffset) : undefined;
  return {
    clock: clock + ((own ?? offset ?? 0) - (offset ?? 0)) * MINUTE,
    offset: own ?? offset,
    hasTime: hours !== undefined,
  };
}

export function timeOf({ clock, offset }: Moment, zone: string): number {
  return offset === undefined ? instantOf(clock, zone) : clock - offset * MINUTE;
}

export function offsetOf(moment: Moment, zone: string): number {
  return moment.offset ?? offsetAt(zone, timeOf(moment, zone));
}

const NAMED_ZONES = ['New_York', 'Chicago', 'Denver', 'Los_Angeles', 'Anchorage', 'Halifax']
  .map((city) => `America/${city}`)
  .concat('Pacific/Honolulu', 'Europe/Paris');
const PARTS_OF_AN_HOUR: Record<number, string> = { 15: 'A', 30: 'B', 45: 'C' };

/** Mail gives only an offset. It gets the name of a zone that had it at the time, or else Notes' own, such as "ZE5B". */
export function mnemonicOf(moment: Moment, zone: string): string {
  const [time, offset] = [timeOf(moment, zone), offsetOf(moment, zone)];
  if (offset === 0) return 'GMT';
  const names = [zone, ...NAMED_ZONES]
    .filter((one) => offsetAt(one, time) === offset)
    .map((one) => zoneName(one, time));
  const size = Math.abs(offset);
  return (
    names.find((name) => !/\d/.test(name)) ??
    `Z${offset > 0 ? 'E' : 'W'}${Math.floor(size / 60)}${PARTS_OF_AN_HOUR[size % 60] ?? ''}`
  );
}

export interface DateStyle {
  TD: number;
  TS: number;
  TT: number;
  TZ: number;
  KV?: number;
}

export const USUAL_STYLE: DateStyle = { TD: 0, TS: 2, TT: 0, TZ: 0 };

/** By Notes' numbers. Those that would leave out this year keep it, so that a record does not change with the day. */
const DAYS = ['MM/dd/yyyy', 'MM/dd/yyyy', 'MM/dd', 'MM/yyyy', 'MM/dd/yyyy', 'MM/dd/yyyy', 'MM/yyyy'];
const TIMES = ['hh:mm:ss a', 'hh:mm a', 'hh a'];
const SHOWS = { date: 0, time: 1 };
const ZONE = { never: 0, always: 2 };
const HIGHEST = new Map(Object.entries({ TD: DAYS.length - 1, TS: 3, TT: TIMES.length - 1, TZ: 2, KV: 999 }));

/** Of "TD=0,TS=2". Throws RangeError. */
export function parseDateStyle(format = ''): Partial<DateStyle> {
  const settings = format.split(',').filter((setting) => setting.trim());
  const entries = settings.map((setting) => {
    const [, key = '', number] = /^\s*(\w+)\s*=\s*(\d+)\s*$/.exec(setting.toUpperCase()) ?? [];
    const highest = HIGHEST.get(key);
    if (highest === undefined)
      throw new RangeError(`"${setting}" is no format. Write TD, TS, TT, TZ or KV, "=" and a number`);
    if (Number(number) > highest) throw new RangeError(`${key} can be at most ${highest}`);
    return [key, Number(number)];
  });
  return Object.fromEntries(entries);
}

export function notesPattern({ hasTime }: Moment, { TD, TS, TT }: DateStyle): string {
  const time = hasTime && TS !== SHOWS.date ? TIMES[TT] : '';
  return `${TS === SHOWS.time ? '' : DAYS[TD]} ${time}`.trim();
}

/** In the record's zone, or else in its own, which is then named. */
export function momentText(moment: Moment, pattern: string, { TZ }: DateStyle, zone: string): string {
  const [time, offset] = [timeOf(moment, zone), offsetOf(moment, zone)];
  if (TZ === ZONE.never || !moment.hasTime) return formatDate(time, pattern, zone);
  const text = formatDate(time, pattern, offsetText(offset));
  const isNamed = /[hHkK]/.test(pattern) && (TZ === ZONE.always || offset !== offsetAt(zone, time));
  return isNamed ? `${text} ${mnemonicOf(moment, zone)}` : text;
}

/** "1 hour, 30 minutes". */
export function durationText(milliseconds: number): string {
  const size = Math.abs(milliseconds);
  const counts = { day: size / DAY, hour: (size / (60 * MINUTE)) % 24, minute: (size / MINUTE) % 60 };
  const parts = Object.entries(counts)
    .filter(([, count]) => count >= 1)
    .map(([unit, count]) => `${Math.floor(count)} ${unit}${count < 2 ? '' : 's'}`);
  return parts.join(', ') || '0 minutes';
}
