import { paragraphsOf } from '../../model/building.js';
import type { Block } from '../../model/document.js';
import { shownDate } from './stored-values.js';

export interface Variable {
  name: string;
  label: string;
  /** The name of its format, such as "DATE" or "TIME". */
  format: string;
  isNumber: boolean;
  offset: number;
  length: number;
}

const EPOCH = Date.UTC(1960, 0, 1);
const MOMENT = /^(DATETIME|DATEAMPM|[EB]8601D[TZ]|IS8601DT|MDYAMPM)/;
const DAY = /^(DATE|DDMMYY|MMDDYY|YYMMDD|[EB]8601DA|IS8601DA|MONYY|WEEKDAT|WORDDAT|YYMON|JULIAN)/;
const TIME = /^(TIME|HHMM|TOD|[EB]8601TM)/;

/** A missing value is blank. Dates and times are given as in ISO 8601. */
export function shownNumber(value: number, { format }: Variable): string {
  if (Number.isNaN(value)) return '';
  if (MOMENT.test(format)) return shownDate(new Date(EPOCH + value * 1000));
  if (DAY.test(format)) return shownDate(new Date(EPOCH + Math.floor(value) * 86_400_000));
  if (TIME.test(format) && value >= 0 && value < 86_400) return new Date(value * 1000).toISOString().slice(11, 19);
  return String(Number(value.toPrecision(15)));
}

/** What the variables mean, as far as their labels say. */
export function legend(variables: Variable[]): Block[] {
  return paragraphsOf(
    variables.flatMap(({ name, label }) => (label && label !== name ? `${name}: ${label}` : [])).join('\n'),
  );
}
