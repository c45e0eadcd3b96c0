import type { Rows } from '../format.js';
import { xml } from './signs.js';

const DXL = /lotus\.com\/dxl/;

// biome-ignore format: one row for each format
export const mail = {
  eml: ['Mail message', 'message/rfc822', 'eml'],
  mhtml: ['MHTML web archive', 'multipart/related', 'mhtml mht'],
  emlx: ['Apple Mail message', 'message/x-emlx', 'emlx'],
  mbox: ['Mailbox', 'application/mbox', 'mbox mbx'],
  msg: ['Outlook message', 'application/vnd.ms-outlook', 'msg oft', { oleName: /^__(substg1\.0_|properties_version1)/ }],
  pst: ['Outlook mail store', 'application/vnd.ms-outlook-pst', 'pst ost', { magic: /^!BDN/ }],
  tnef: ['Outlook winmail.dat', 'application/vnd.ms-tnef', 'dat tnef', { magic: /^\x78\x9f\x3e\x22/ }],
  dxl: ['Notes document (DXL)', 'application/x-lotus-dxl', 'dxl xml', { xmlRoot: /^(document|note)$/, xmlRootTag: DXL }],
  'dxl-database': ['Notes database (DXL)', 'application/x-lotus-dxl-database', 'dxl xml', { xmlRoot: /^(database|dxl)$/, xmlRootTag: DXL }],
  nsf: ['Notes database', 'application/vnd.lotus-notes', 'nsf ntf', { magic: /^\x1a\0\0[\x03\x04]\0\0/ }],
  dbx: ['Outlook Express folder', 'application/x-ms-dbx', 'dbx', { magic: /^\xcf\xad\x12\xfe/ }],
  olm: ['Outlook for Mac archive', 'application/x-outlook-olm', 'olm', { zipEntry: /.\/com\.microsoft\.__messages\// }],
  rpmsg: ['Rights-managed Outlook message', 'application/x-microsoft-rpmsg-message', 'rpmsg', { magic: /^\x76\xe8\x04\x60\xc4\x11\xe3\x86/ }],
  nk2: ['Outlook address cache', 'application/x-ms-nickfile', 'nk2', { magic: /^\x0d\xf0\xad\xba[\x0a\x0c]\0\0\0/ }],
  wab: ['Windows address book', 'application/x-ms-wab', 'wab', { magic: /^\x9c\xcb\xcb\x8d\x13\x75\xd2\x11/ }],
  'windows-contact': ['Windows contact', 'text/x-ms-contact', 'contact', xml('contact', /microsoft\.com\/Contact/)],
  foxmail: ['Foxmail mailbox', 'application/x-foxmail', 'box', { magic: /^\x10{7}\x11{6}S/ }],
  mork: ['Thunderbird index', 'application/x-mork', 'msf mab', { opening: /^\/\/ <!-- <mdb:mork/ }],
  babyl: ['Babyl mailbox', 'application/x-babyl', '', { header: /^BABYL OPTIONS:/ }],
  mmdf: ['MMDF mailbox', 'application/x-mmdf', 'mmdf', { magic: /^\x01{4}\r?\n/ }],
} as const satisfies Rows;
