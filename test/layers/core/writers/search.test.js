import { describe, expect, test } from 'vitest';
import { zip } from '../../../fixtures/archives.js';
import { converted } from '../../../fixtures/converted.js';
import { chunksOf, schemaFaults, xmlElements } from '../../../fixtures/exported.js';
import { officeFile, sample } from '../../../fixtures/folders.js';
import { filePart, mail, multipart, textPart } from '../../../fixtures/mail.js';
import { paragraph, writtenFiles } from '../../../fixtures/written.js';

const outputs = ['text', 'markdown', 'xml', 'search-html', 'page-xml', 'chunks'];
const exported = (content, options) => converted(content, { outputs, ...options });

test('the XML of every kind of document is valid, and the schema refuses what is not', async () => {
  const samples = ['orchard-report.pdf', 'harvest.png', 'inbox.zip', 'opening-hours.html'].map(sample);
  const office = ['manual.docx', 'tracked.docx', 'ledger.xlsx', 'talk.pptx'].map(officeFile);
  const options = { revisions: 'show', search: { members: true } };
  const results = await Promise.all([...samples, ...office].map((content) => exported(content, options)));
  expect(await schemaFaults('document', ...results.map(({ xml }) => xml))).toEqual([]);
  expect(await schemaFaults('pages', ...results.map((result) => result['page-xml']))).toEqual([]);
  expect(await schemaFaults('document', results[0].xml.replace('<run start', '<run begin'))).not.toEqual([]);
});

test('xml has properties, structure and character attributes', async () => {
  const { xml, text } = await exported(sample('orchard-report.docx'));
  expect(xmlElements(xml, 'property')).toContainEqual({
    name: 'Approved',
    type: 'boolean',
    custom: 'true',
    text: 'true',
  });
  expect(xmlElements(xml, 'heading')[1]).toMatchObject({ level: 2, text: 'Yield' });
  expect(xmlElements(xml, 'run').find((run) => run.text === 'three weeks early')).toMatchObject({
    bold: 'true',
    start: text.indexOf('three weeks'),
  });
});

test('in page-xml a sheet is a page, an archive is one page, and a picture has none', async () => {
  const pagesOf = async (content) => xmlElements((await exported(content))['page-xml'], 'page');
  const { pages } = await exported(officeFile('ledger.xlsx'));
  expect(await pagesOf(officeFile('ledger.xlsx'))).toMatchObject(
    pages.map(({ name, start, end }) => ({ type: 'sheet', name, start, end })),
  );
  expect(await pagesOf(sample('inbox.zip'))).toMatchObject([{ number: 1, type: 'listing' }]);
  expect(await pagesOf(sample('harvest.png'))).toEqual([]);
});

test('search-html has properties as meta, and no style but b, i and u', async () => {
  const html = (await exported(sample('orchard-report.docx')))['search-html'];
  expect(html).toContain('<title>Orchard report</title>\n<meta name="author" content="Docmill samples">');
  expect(html).toContain('<b>three weeks early</b>');
  const tags = new Set([...html.slice(html.indexOf('<body>') + 6).matchAll(/<(\w[^>]*)>/g)].map(([, tag]) => tag));
  expect([...tags].sort()).toEqual(['b', 'br', 'i', 'p', 'u']);
});

test('markup, unsafe links and characters that XML forbids stay harmless, and offsets hold', async () => {
  const text = '<a>&"\0\x0b\f\uffff\r]]>';
  const blocks = [paragraph({ text, link: 'javascript:alert(1)', style: { font: text } }, 'end')];
  const metadata = { title: text, custom: { robots: 'noindex', [text]: 'a\tb' } };
  const { bytes } = await writtenFiles(
    [{ type: 'sheet', name: `${text}\n`, blocks }],
    { outputs: [...outputs, 'xhtml'] },
    metadata,
  );
  const clean = '<a>&"\ufffd\ufffd\ufffd\ufffd\r]]>';
  expect(xmlElements(bytes['document.xml'], 'run')).toEqual([
    { start: 0, end: text.length, font: clean, text: clean },
    { start: text.length, end: text.length + 3, text: 'end' },
  ]);
  expect(xmlElements(bytes['pages.xml'], 'page')[0].name).toBe(`${clean}\n`);
  expect(xmlElements(bytes['document.xhtml'], 'a')).toEqual([]);
  expect(String(bytes['search.html'])).toContain('<meta name="custom.robots" content="noindex">');
  expect(String(bytes['search.html'])).not.toContain('<a>');
});

describe('search.members', () => {
  const search = { members: true };
  const letter = mail(multipart('mixed', textPart('See the list.'), filePart('list.md', '# Fruit\n\n**Pears**')));
  const archive = zip({
    'in/letter.eml': letter,
    'noise.bin': Buffer.from([0, 1, 2, 250, 0, 0, 7, 0]),
    'last.txt': 'The end.',
  });

  test('folds the members at every depth into the search outputs alone, on one page', async () => {
    const [plain, folded] = [await exported(archive), await exported(archive, { search })];
    expect(plain.text).not.toContain('Pears');
    expect(folded.text).toMatch(
      /See the list\.\n\nin\/letter.eml\/list.md\n\nFruit\n\nPears\n\nlast.txt\n\nThe end\.\n$/,
    );
    expect([folded.markdown, folded.status, folded.members.length]).toEqual([plain.markdown, 'ok', 3]);
    expect(folded.pages).toMatchObject([{ start: 0, end: folded.text.length }]);
    expect(folded['search-html']).toContain('<b>Pears</b>');
    expect(xmlElements(folded.xml, 'member').map(({ format }) => format)).toEqual(['eml', 'markdown', 'text']);
    expect(xmlElements(folded.xml, 'property')).toContainEqual({ name: 'subject', type: 'text', text: 'Prices' });
    expect(chunksOf(folded.chunks).at(-2)).toMatchObject({
      member: 'in/letter.eml/list.md',
      headings: ['in/letter.eml/list.md', 'Fruit'],
    });
  });

  test("gives a mail's attachments a page after its own", async () => {
    const { pages, text } = await exported(letter, { search });
    expect(text.slice(pages[1].start)).toBe('list.md\n\nFruit\n\nPears\n');
  });

  test('says which member is missing, and goes on', async () => {
    const { text, status, warnings } = await exported(zip({ 'a.docx': officeFile('locked.docx'), 'b.txt': 'Open.' }), {
      search,
    });
    expect([status, text.endsWith('Open.\n')]).toEqual(['partial', true]);
    expect(warnings).toMatchObject([
      { code: 'member-failed', message: expect.stringMatching(/^a.docx .*password-required/) },
    ]);
  });

  test('keeps to the limit on depth', async () => {
    const { text, warnings } = await exported(archive, { search, limits: { depth: 1 } });
    expect([text.includes('Pears'), text.includes('The end.')]).toEqual([false, true]);
    expect(warnings[0].message).toContain('limits.depth');
  });
});
