import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { outputNames } from '../../layers/core/model/options.ts';
import { zip } from '../fixtures/archives.js';
import { docxEntries, p, run, wordPart } from '../fixtures/docx.js';
import { filePart, mail, multipart, textPart } from '../fixtures/mail.js';
import { pdf } from '../fixtures/pdf.js';
import { line, pptx, shape } from '../fixtures/pptx.js';
import { filesBelow, holds, layersOf, pictureOf, readByOcr } from '../fixtures/published.js';
import { workspace } from '../fixtures/workspace.js';
import { rows, xlsx } from '../fixtures/xlsx.js';

async function documents() {
  const screenshot = await pictureOf('Harvest of Project Falcon', 'Picked in the autumn');
  const body = [
    p(run('Harvest of Pro') + run('ject Fal', '<w:b/>') + run('con is late.')),
    p(`<w:hyperlink r:id="web">${run('The site')}</w:hyperlink>`),
    p(`<w:del w:author="Project Falcon"><w:r><w:delText>Project Falcon</w:delText></w:r></w:del>`),
    p(
      `<w:r><w:drawing><wp:inline><wp:docPr descr="Project Falcon"/><a:blip r:embed="image"/></wp:inline></w:drawing></w:r>`,
    ),
    p('<w:r><w:commentReference w:id="1"/></w:r>'),
  ];
  const word = zip(
    docxEntries(body.join(''), [
      { id: 'web', kind: 'hyperlink', target: 'https://example.com/Project%20Falcon', external: true },
      { kind: 'image', target: 'a.png', content: screenshot },
      wordPart(
        'comments',
        `<w:comment w:id="1" w:author="Project Falcon team">${p('Is PROJECT FALCON late?')}</w:comment>`,
      ),
    ]),
  );
  const report = await pdf(
    [['Harvest of the year, and the whole of the work for Project', 'Falcon, which is late this year.']],
    async (file) => {
      file.setTitle('Project Falcon');
      file.getPage(0).drawImage(await file.embedPng(screenshot), { x: 72, y: 400, width: 300, height: 48 });
    },
  );
  const headers = [
    'From: Project Falcon <project.falcon@example.com>',
    'Subject: =?utf-8?B?UHJvamVjdCBGYWxjb24=?=',
    'MIME-Version: 1.0',
  ];
  return {
    'in/a.pdf': report,
    'in/a.docx': word,
    'in/a.xlsx': xlsx([{ name: 'Project Falcon', rows: rows({ A1: 'Harvest', A2: 'Project', B2: 'Falcon' }) }]),
    'in/a.pptx': pptx([
      {
        shapes:
          shape('Project Falcon', { placeholder: 'type="title"', box: [20, 20, 600, 60] }) +
          shape(line('Harvest of Project') + line('Falcon'), { box: [20, 120, 600, 200] }),
      },
    ]),
    'in/a.eml': mail(
      multipart(
        'mixed',
        textPart('Harvest:\r\n> Project\r\n> Falcon'),
        filePart('Project Falcon.txt', 'Harvest of Project Falcon'),
      ),
      headers,
    ),
  };
}

const isPicture = (bytes) => /^(\x89PNG|\xff\xd8\xff)/.test(bytes.toString('latin1', 0, 4));

test('a phrase is in no published byte of a PDF, DOCX, XLSX, PPTX or mail, and in no published picture', async () => {
  const options = {
    outputs: outputNames,
    revisions: 'show',
    ocr: 'auto',
    originals: true,
    search: { members: true },
    thumbnail: { size: 1400 },
    html: { layout: 'positioned', contents: true },
    entities: ['email', { type: 'project', words: ['Harvest'], value: 'Project Falcon' }],
    fields: { matter: 'Project Falcon' },
    view: { data: { 'Project Falcon': 'Project Falcon' }, stylesheets: ['/Project%20Falcon.css'] },
    record: { template: 'record.xml' },
    templates: { html: 'page.ini' },
    revisionMarkup: { deletedPrefix: 'Project Falcon', summaryEnd: '<p>Project Falcon</p>' },
  };
  const record =
    '<keyview><record><_ATTRS attr_pattern="*"/><by team="Project Falcon">Project Falcon</by><body/></record></keyview>';
  const { convert, path, manifest } = workspace({
    ...(await documents()),
    'options.json': JSON.stringify(options),
    'record.xml': record,
    'page.ini': 'szMainTop=<p title="Project Falcon">Project Falcon: $SUMMARY01</p>',
  });
  const { status, stderr } = convert('--config', 'options.json', '--redact', 'Project Falcon');
  expect(status, stderr).toBe(0);

  const files = filesBelow(path('out'));
  const leaks = [];
  for (const [name, bytes] of files) if (/falcon/i.test(name) || (await holds(bytes, 'Falcon'))) leaks.push(name);
  expect(leaks).toEqual([]);

  const pictures = new Map();
  for (const [name, bytes] of files)
    for (const picture of name.endsWith('.pdf') ? [bytes] : layersOf(bytes).filter(isPicture))
      pictures.set(createHash('sha256').update(picture).digest('hex'), [name, picture]);
  const read = [];
  for (const [name, picture] of pictures.values()) read.push([name, await readByOcr(picture)]);
  expect(read.filter(([, text]) => /falcon|project/i.test(text))).toEqual([]);

  // The search itself works: all the rest is there, in text and in pixels.
  for (const name of ['a.pdf', 'a.docx', 'a.xlsx', 'a.pptx', 'a.eml', 'a.eml/items/1']) {
    const own = (list, file) => list.find(([path]) => path === `${name}/${file}`)[1];
    expect(await holds(own(files, 'document.pdf'), 'Harvest'), name).toBe(true);
    expect(own(read, 'document.pdf'), name).toContain('Harvest');
  }
  expect(read.find(([name]) => name.includes('/pictures/'))[1]).toContain('autumn');
  expect(manifest('a.eml').children[0].name).toBe('██████████████.txt');
  expect(manifest('a.eml/items/1').warnings).toContainEqual({
    code: 'output-withheld',
    message: expect.stringContaining('own bytes'),
  });
}, 300_000);

test('a new redaction replaces a result that was up to date, and extract refuses to pretend', () => {
  const { convert, docmill, read, upToDate } = workspace({
    'in/a.txt': 'One two',
    'a.json': '{"annotations":[{"type":"redact","text":"x"}]}',
  });
  expect(convert('--to', 'text', '--redact', 'nine').stderr).toContain('No text was redacted');
  expect(upToDate('--to', 'text', '--redact', 'two')).toEqual([false]);
  expect(read('out/a.txt/text.txt')).toBe('One ███\n');
  expect(docmill('convert', 'in/a.txt', '--redact', 'one').stdout).toBe('███ two\n');
  expect(docmill('extract', 'in/a.txt', '--out', 'x', '--config', 'a.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot redact'),
  });
});
