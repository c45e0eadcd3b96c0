// A document's metadata as a flat list, for outputs that know only names and values.
import type { MailAddress } from './mail-metadata.js';
import type { CustomType, Metadata } from './metadata.js';

export interface Property {
  name: string;
  value: string;
  type: CustomType;
  isCustom: boolean;
}

const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d\S*)?$/;

/** A list gives one for each of its items, and a group such as `mail` names like "mail.from". */
export function propertiesOf({ custom, customTypes = {}, ...standard }: Metadata): Property[] {
  const own = Object.entries(custom).map(([name, value]): Property => {
    const declared = Object.hasOwn(customTypes, name) ? customTypes[name] : undefined;
    return { name, value: String(value), type: declared ?? typeOf(value), isCustom: true };
  });
  return [...Object.entries(standard).flatMap(([name, value]) => flattened(name, value)), ...own];
}

function flattened(name: string, value: unknown): Property[] {
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object') return [{ name, value: String(value), type: typeOf(value), isCustom: false }];
  if (Array.isArray(value)) return value.flatMap((item) => flattened(name, lineOf(item)));
  return Object.entries(value).flatMap(([inner, field]) => flattened(`${name}.${inner}`, field));
}

/** The lists of objects are a mail's addresses and its other headers. */
function lineOf(item: string | (MailAddress & { value?: string })): string | undefined {
  if (typeof item === 'string') return item;
  const { name, address, value } = item;
  if (value !== undefined) return `${name}: ${value}`;
  return name && address ? `${name} <${address}>` : (name ?? address);
}

function typeOf(value: unknown): CustomType {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'number';
  return typeof value === 'boolean' ? 'boolean' : ISO_DATE.test(String(value)) ? 'date' : 'text';
}
