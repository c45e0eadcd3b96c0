import { createHash } from 'node:crypto';

const TRAILER_BYTES = 1024;

/** Writers make a PDF's id from the clock or by chance, and a stage that is repeated must write the same bytes. */
export function withSteadyId(pdf: Buffer): Buffer {
  const start = Math.max(0, pdf.length - TRAILER_BYTES);
  const tail = pdf.toString('latin1', start);
  const id = /\/ID\s*\[\s*<\w*>\s*<\w*>\s*\](\s*\/DocChecksum\s*\/\w+)?/.exec(tail);
  if (!id) return pdf;
  const hash = createHash('sha512')
    .update(pdf.subarray(0, start + id.index))
    .digest('hex');
  const steady = id[0].replace(/[\dA-F]{16,128}/gi, (digits) => hash.slice(0, digits.length));
  pdf.write(steady, start + id.index, 'latin1');
  return pdf;
}
