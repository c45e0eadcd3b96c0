// Where an MSG file keeps things ([MS-OXMSG] 2.2 and 2.4).

export const NAMES_STORAGE = '__nameid_version1.0';
export const RECIPIENT_STORAGE = '__recip_version1.0_#';
export const ATTACHMENT_STORAGE = '__attach_version1.0_#';
/** It holds the values of up to eight bytes. Each longer one has a stream of its own. */
export const PROPERTIES_STREAM = '__properties_version1.0';
export const HEADER_BYTES = { file: 32, attachedMessage: 24, other: 8 };
export const ENTRY = { size: 16, value: 8 };

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function valueStream(number: number, type: number): string {
  return `__substg1.0_${hex(number, 4)}${hex(type, 4)}`;
}
