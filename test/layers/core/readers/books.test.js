import { expect, test } from 'vitest';
import { zip } from '../../../fixtures/archives.js';
import { bytes, u8, zeros } from '../../../fixtures/binary.js';
import { converted, nodesOf } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';

test.each(['epub', 'fb2', 'mobi.gz', 'azw3.gz'])(
  'book.%s has its text, styles, table, picture and properties',
  async (extension) => {
    const result = await converted(savedFile(`books/book.${extension}`));
    expect(result).toMatchObject({
      status: 'ok',
      metadata: { title: 'The Orchard Year', author: 'Docmill', language: 'en' },
    });
    expect(result.markdown).toContain('Apples are cut in **winter**, and plums in *summer*.');
    expect(result.text).toMatch(/The crème de la crème costs 5 €\..*Picking.*Fruit\tCrates\nApples\t12/s);
    expect(result.text).not.toContain('{');
    expect(nodesOf(result, (node) => node.mediaType?.startsWith('image/'))).toHaveLength(1);
  },
);

test('PalmDOC is plain text', async () => {
  expect((await converted(savedFile('books/book.pdb'))).text).toContain('Apples are cut in winter');
});

const epub = (others) =>
  zip({
    'META-INF/container.xml': '<container><rootfiles><rootfile full-path="OPS/a.opf"/></rootfiles></container>',
    'OPS/a.opf': `<package><manifest>${['notes', 'one', 'two%20b'].map((id) => `<item id="${id}" href="${id}.xhtml" media-type="application/xhtml+xml"/>`).join('')}
      </manifest><spine><itemref idref="two%20b"/><itemref idref="one"/></spine></package>`,
    'OPS/two b.xhtml':
      '<html xmlns="http://www.w3.org/1999/xhtml"><body><p><a id="x" href="#x"/>First, <![CDATA[a < b]]> <a href="notes.xhtml#n">see</a></p></body></html>',
    'OPS/notes.xhtml': '<p id="n">A note</p>',
    ...others,
  });

test('chapters follow the spine, links lead between them, and a missing one costs only itself', async () => {
  const result = await converted(epub({}));
  expect(result).toMatchObject({ format: { id: 'epub' }, status: 'partial', text: 'First, a < b see\n\nA note\n' });
  expect(result.markdown).toContain('First, a < b [see](#at-part-3-n)\n\n<a id="at-part-3-n"></a>');
});

test('a book with DRM says so', async () => {
  const encryption = '<encryption><CipherReference URI="OPS/one.xhtml"/></encryption>';
  expect((await converted(epub({ 'META-INF/encryption.xml': encryption }))).error.message).toContain('DRM');
  const mobi = savedFile('books/book.mobi.gz');
  mobi[mobi.readUInt32BE(78) + 13] = 2;
  expect((await converted(mobi)).error.message).toContain('DRM');
});

test("Mobipocket's Huffman codes stand for phrases, which may be packed themselves", async () => {
  const be = (size, ...values) =>
    bytes(values.map((value) => Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex')));
  // Every code has eight bits, and counts down from the highest.
  const codes = bytes('HUFF', be(4, 16, 16, 1040), be(4, ...new Array(256).fill((255 << 8) | 0x88)), zeros(256));
  const phrases = bytes(
    'CDIC',
    be(4, 16, 3, 8),
    be(2, 6, 13, 18),
    be(2, 0x8005),
    'apple',
    be(2, 0x8003),
    ' & ',
    be(2, 3),
    u8(255, 254, 255),
  );
  const header = Buffer.concat([be(2, 0x4448, 0, 0, 0, 1, 0, 0, 0), bytes('MOBI'), be(4, 232, 2, 65_001)], 248);
  be(4, 2, 2).copy(header, 112);
  const records = [header, u8(253, 254, 255), codes, phrases];
  const offsets = records.map((_, index) => be(4, 110 + bytes(records.slice(0, index)).length, 0));
  expect((await converted(bytes(zeros(60), 'BOOKMOBI', zeros(8), be(2, 4), offsets, records))).text).toBe(
    'apple & apple & apple\n',
  );
});

test('compiled help has its pages in the order of its contents, and its other files as members', async () => {
  const result = await converted(savedFile('books/help.chm.gz'));
  expect(result).toMatchObject({
    status: 'ok',
    metadata: { title: 'Orchard help' },
    text: 'Start\n\nSee the saw.\n\nTools\n\nThe saw costs 5 €.\n',
    contents: [['stock.csv', 'fruit,crates\napples,12\n']],
  });
  expect(result.markdown).toContain('![A leaf](pictures/1.png)');
});

test("Safari's web archive has its page, pictures and frames", async () => {
  expect(await converted(savedFile('books/page.webarchive'))).toMatchObject({
    format: { id: 'webarchive' },
    metadata: { title: 'Café', identifier: 'https://example.com/farm/' },
    markdown: '[Shop](https://example.com/shop) ![A leaf](pictures/1.png)\n\nIn a frame\n',
  });
});
