// Every format that Docmill can name, by family. Where signs overlap, the earlier row wins.
import type { Family, Rows } from './format.js';
import { archives, disks } from './table/archives.js';
import { databases, maps, science } from './table/data.js';
import { drawings, models } from './table/drawings.js';
import { images } from './table/images.js';
import { mail } from './table/mail.js';
import { audio, video } from './table/media.js';
import { ebook, sheet, slides, word } from './table/office.js';
import { publishing } from './table/publishing.js';
import { fonts, lastResorts, programs, security, traces } from './table/system.js';
import { markup, sourceCode, texts } from './table/texts.js';

// biome-ignore format: one row for each format
export const table = {
  word,
  sheet,
  slides,
  drawing: { ...drawings, ...models },
  pdf: {
    pdf: ['PDF document', 'application/pdf', 'pdf ai', { opening: /^\s*%PDF-\d/, magic: /^%PDF-/ }],
  },
  html: {
    html: ['HTML page', 'text/html', 'html htm xhtml shtml'],
    xhtml: ['XHTML page', 'application/xhtml+xml', 'xhtml xht html htm'],
    webarchive: ['Safari web archive', 'application/x-webarchive', 'webarchive', { magic: /^bplist00.{0,200}?Web(MainResource|Subresources|SubframeArchives)/s }],
  },
  ebook,
  mail,
  archive: { ...archives, ...disks },
  image: images,
  audio,
  video,
  data: { ...databases, ...science, ...maps },
  text: { ...texts, ...markup, ...sourceCode },
  other: { ...publishing, ...security, ...fonts, ...programs, ...traces, ...lastResorts },
} as const satisfies Record<Family, Rows>;

/** A format that is in no row, and that libmagic knows by this media type. */
export type LibmagicId = `libmagic:${string}`;

export type FormatId = { [F in Family]: keyof (typeof table)[F] }[Family] | LibmagicId;
