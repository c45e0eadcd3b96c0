import type { FormatId } from './table.js';

const HEADER_LINE = /^([!-9;-~]+)[ \t]*:/;
const PERSONAL_HEADERS = new Set(['from', 'to', 'cc', 'subject', 'date', 'sender', 'reply-to']);
/** Written by programs, never by someone typing a memo. */
const MACHINE_HEADERS = new Set([
  'received',
  'message-id',
  'mime-version',
  'return-path',
  'delivered-to',
  'dkim-signature',
]);

/** Between two messages of a mailbox: "From", an address and a date, and then a header. */
export const MAILBOX_SEPARATOR = /\nFrom \S+ .*\d\d:\d\d.*\r?\n[!-9;-~]+:/;

/** Recognises a block of mail headers, alone or behind what mail programs put in front of it. */
export function mailFormat(text: string, file: { extension: string; isWhole: boolean }): FormatId | undefined {
  const head = text.replace(/\r\n?/g, '\n');
  const afterFirstLine = head.slice(head.indexOf('\n') + 1);
  if (head.startsWith('From ') && (isMailHeaders(afterFirstLine) || MAILBOX_SEPARATOR.exec(`\n${head}`)?.index === 0)) {
    // A message saved out of a mailbox often keeps its separator, so with only one in sight the name must tell.
    const isOneMessage =
      !MAILBOX_SEPARATOR.test(head) && (file.extension === 'eml' || (file.isWhole && !/^mbo?x$/.test(file.extension)));
    return isOneMessage ? 'eml' : 'mbox';
  }
  if (/^\d+ *\n/.test(head)) return isMailHeaders(afterFirstLine) ? 'emlx' : undefined;
  // A draft in a mailbox may have no more than a subject, and comes out of it with this name.
  const isNamedMail = file.extension === 'eml' && /^([!-9;-~]+:.*\n([ \t].*\n)*)+(\n|$)/.test(head);
  if (!isNamedMail && !isMailHeaders(head.trimStart())) return undefined;
  const [headers = ''] = head.trimStart().split(/\n\n/, 1);
  const isSavedPage =
    /^(From: *["<]*Saved by|Snapshot-Content-Location:)/im.test(headers) || !/^(From|To|Received):/im.test(headers);
  return isSavedPage && /^Content-Type:\s*multipart\/related/im.test(headers) ? 'mhtml' : 'eml';
}

function isMailHeaders(text: string): boolean {
  const headers = new Map<string, string>();
  let strays = 0;
  for (const line of text.split(/\n/, 2000)) {
    if (line === '') break;
    const name = HEADER_LINE.exec(line)?.[1]?.toLowerCase();
    if (name) headers.set(name, line);
    else if (headers.size === 0) return false;
    else if (!/^[ \t]/.test(line)) strays++;
  }
  const personal = [...headers.keys()].filter((name) => PERSONAL_HEADERS.has(name)).length;
  const machine = [...headers.keys()].filter((name) => MACHINE_HEADERS.has(name)).length;
  if (machine > 0) return personal + machine + Number(headers.has('content-type')) >= 2 && strays <= headers.size;
  return strays === 0 && personal >= 2 && /@/.test(`${headers.get('from')}${headers.get('to')}`);
}
