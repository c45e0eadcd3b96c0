import { createCipheriv } from 'node:crypto';
import { appendFileSync, createWriteStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { ZipWriter } from '@zip.js/zip.js';
import { filePart, mail, multipart, textPart } from '../fixtures/mail.js';
import { packed } from '../fixtures/seven-zip.js';

/** The same bytes in every run, and none that compress. */
const keystream = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
const randomBytes = (length) => keystream.update(Buffer.alloc(length));

function* chunks(count, size) {
  for (let index = 0; index < count; index++) yield randomBytes(size);
}

/** One member of 1 GB, and 10,000 of 100 kB. */
async function largeZip(folder) {
  const writer = new ZipWriter(Writable.toWeb(createWriteStream(join(folder, 'file'))), { useWebWorkers: false });
  const add = (name, content) => writer.add(name, Readable.toWeb(Readable.from(content)));
  await add('disk.img', chunks(1000, 1_000_000));
  for (let index = 0; index < 10_000; index++) await add(`scans/${index}.bin`, chunks(1, 100_000));
  await writer.close();
}

/** 20,000 messages, of which every tenth has an attachment. */
function largeMailbox(folder) {
  for (let index = 0; index < 20_000; index++) {
    const body = textPart(`Crate ${index} went to the cold store.\r\n>From there it goes on.\r\n`.repeat(100));
    const content = index % 10 === 0 ? multipart('mixed', body, filePart('scan.bin', randomBytes(330_000))) : body;
    appendFileSync(
      join(folder, 'file'),
      Buffer.concat([Buffer.from('From - Fri Mar  1 09:30:00 2024\r\n'), mail(content), Buffer.from('\r\n')]),
    );
  }
}

async function solidArchive(folder) {
  const files = Array.from({ length: 2000 }, (_, index) => [`${index}.txt`, randomBytes(50_000).toString('hex')]);
  writeFileSync(join(folder, 'file'), await packed('7z', Object.fromEntries(files), ['-mx1', '-ms=on']));
}

/** Each writes one file, called "file", into a folder. */
export const containers = {
  'a 2 GB zip': largeZip,
  'a 1 GB MBOX': largeMailbox,
  'a solid 7z of 200 MB': solidArchive,
};
