import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  artRecord,
  bytes,
  compoundFile,
  icon,
  nativeStream,
  packagerData,
  streamsOf,
  u16,
  u32,
} from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { docx, p } from '../../../../fixtures/docx.js';
import { officeFile } from '../../../../fixtures/folders.js';
import { contentPart, flatOdf, odf, odfType } from '../../../../fixtures/odf.js';
import { part } from '../../../../fixtures/package.js';
import { graphic, pptx } from '../../../../fixtures/pptx.js';
import { label, xls } from '../../../../fixtures/xls.js';
import { xlsx } from '../../../../fixtures/xlsx.js';

const PDF = '%PDF-1.4 a report';
const NOTE = nativeStream(packagerData('note.txt', 'Bring cups.'));
const inStorage = (name, streams) =>
  Object.fromEntries(Object.entries(streams).map(([stream, content]) => [`${name}/${stream}`, content]));
const object = (streams) => ({ kind: 'oleObject', target: 'oleObject1.bin', content: compoundFile(streams) });
const inDocx = (streams, caption = '') =>
  converted(
    docx(
      p(
        '<w:r><w:object><v:shape><v:imagedata r:id="image"/></v:shape><o:OLEObject r:id="oleObject"/></w:object></w:r>',
      ),
      [object(streams), { kind: 'image', target: 'icon.emf', content: icon(caption) }],
    ),
  );
const childrenOf = ({ members }) =>
  Promise.all(members.map(async ({ name, bytes: content }) => [name, (await converted(content)).text]));

describe('an OLE wrapper is taken off', () => {
  test.each([
    ['a packaged file has its own name', NOTE, '', ['note.txt', 'Bring cups.']],
    ['a name in Unicode wins', nativeStream(packagerData('??.txt', 'x', '苹果.txt')), '', ['苹果.txt', 'x']],
    ['a PDF has the name under its icon', { CONTENTS: PDF }, 'Q3 report.pdf', ['Q3 report.pdf', PDF]],
    [
      'a caption that is no file name is not taken for one',
      { CONTENTS: PDF },
      'Acrobat Document',
      ['oleObject1.pdf', PDF],
    ],
  ])('%s', async (_, streams, caption, expected) => {
    expect((await inDocx(streams, caption)).contents).toEqual([expected]);
  });

  test('a newer Office file comes out as itself', async () => {
    expect((await inDocx({ Package: officeFile('ledger.xlsx') })).members).toEqual([
      { name: 'oleObject1.xlsx', bytes: officeFile('ledger.xlsx') },
    ]);
  });
});

test("a DOC's objects become files, and a mere link does not", async () => {
  const objects = {
    ...inStorage('ObjectPool/_1', streamsOf(xls([], { Cellar: label(0, 0, 'Kegs') }))),
    ...inStorage('ObjectPool/_2', NOTE),
    'ObjectPool/_3/\x01Ole': 'link',
  };
  const result = await converted(compoundFile({ ...streamsOf(officeFile('tracked.doc')), ...objects }));
  expect(await childrenOf(result)).toEqual([
    ['object1.xls', 'Cellar\n\nKegs\n'],
    ['note.txt', 'Bring cups.\n'],
  ]);
});

test('an XLS and an XLSX give up theirs', async () => {
  const sheet = {
    rows: '',
    after: '<oleObjects><oleObject r:id="oleObject"><objectPr r:id="image"/></oleObject></oleObjects>',
  };
  const related = [object({ CONTENTS: PDF }), { kind: 'image', target: 'icon.emf', content: icon('plan.pdf') }];
  expect((await converted(xls([], { S: [] }, inStorage('MBD00000001', NOTE)))).contents).toEqual([
    ['note.txt', 'Bring cups.'],
  ]);
  expect((await converted(xlsx([{ ...sheet, related }]))).contents).toEqual([['plan.pdf', PDF]]);
});

test("the workbook behind a deck's chart is a child", async () => {
  const workbook = { kind: 'package', target: 'Sales.xlsx', content: officeFile('ledger.xlsx') };
  const chart = { kind: 'chart', target: 'chart.xml', content: part('c:chartSpace', ''), related: [workbook] };
  const { members } = await converted(pptx([{ shapes: graphic('<c:chart r:id="chart"/>'), related: [chart] }]));
  expect(members).toEqual([{ name: 'Sales.xlsx', bytes: workbook.content }]);
});

test('a PPT keeps its objects compressed, in a later save', async () => {
  const streams = streamsOf(officeFile('talk.ppt'));
  const { 'PowerPoint Document': stream, 'Current User': user } = streams;
  const list = artRecord(0x0409, 0, artRecord(0x0fcc, 0, artRecord(0x0fc3, 0, u32(1, 0, 7, 0, 99, 0))));
  const document = artRecord(0x03e8, 0, list, stream.subarray(8, 8 + stream.readUInt32LE(4)));
  const storage = artRecord(0x1011, 1, u32(0), deflateSync(compoundFile(NOTE)));
  const directory = artRecord(
    0x1772,
    0,
    u32((1 << 20) | 1, stream.length, (1 << 20) | 99, stream.length + document.length),
  );
  const directoryAt = stream.length + document.length + storage.length;
  const edit = artRecord(0x0ff5, 0, u32(0, 0, user.readUInt32LE(16), directoryAt, 1, 100, 0));
  user.writeUInt32LE(directoryAt + directory.length, 16);
  const result = await converted(
    compoundFile({ ...streams, 'PowerPoint Document': bytes(stream, document, storage, directory, edit) }),
  );
  expect([result.pages.length, result.contents]).toEqual([2, [['note.txt', 'Bring cups.']]]);
});

test('RTF has them as hex digits, with a result to show', async () => {
  const data = packagerData('note.txt', 'Bring cups.');
  const hex = bytes(u32(0x501, 2, 8), 'Package\0', u32(0, 0, data.length), data).toString('hex');
  const result = await converted(
    String.raw`{\rtf1{\object\objemb{\*\objclass Package}{\*\objdata ${hex}}{\result shown}}}`,
  );
  expect([result.text, result.contents]).toEqual(['shown\n', [['note.txt', 'Bring cups.']]]);
});

describe('an OpenDocument file inside another becomes a file', () => {
  const sheet =
    '<table:table table:name="S"><table:table-row><table:table-cell><text:p>a &amp; b</text:p></table:table-cell></table:table-row></table:table>';
  const framed = (content) => `<text:p><draw:frame draw:name="Budget">${content}</draw:frame></text:p>`;

  test('from a folder of the package', async () => {
    const file = odf(
      'text',
      framed('<draw:object xlink:href="./Object 1"/>'),
      { 'Object 1/content.xml': contentPart('spreadsheet', sheet) },
      { 'Object 1/': odfType('spreadsheet') },
    );
    const result = await converted(file);
    expect(await childrenOf(result)).toEqual([['Budget.ods', 'S\n\na & b\n']]);
    expect((await converted(file)).members).toEqual(result.members);
  });

  test('from an element of a flat file', async () => {
    const file = flatOdf('text', framed(`<draw:object>${flatOdf('spreadsheet', sheet)}</draw:object>`));
    expect(await childrenOf(await converted(file))).toEqual([['Budget.fods', 'S\n\na & b\n']]);
  });
});

test('a damaged object costs only itself', async () => {
  const result = await inDocx({ '\x01Ole10Native': u16(9) });
  expect(result).toMatchObject({
    status: 'partial',
    codes: ['unsupported-picture', 'damaged-part'],
    members: [],
    resources: [{}],
  });
});

test('macros are mentioned, and are no loss', async () => {
  const result = await converted(docx(p('a'), [{ kind: 'vbaProject', target: 'vbaProject.bin', content: 'x' }]));
  expect(result).toMatchObject({ status: 'ok', codes: ['macros-not-read'] });
});

test('an ActiveX control is reported as not read', async () => {
  const result = await converted(docx(p('a'), [{ kind: 'control', target: 'activeX1.xml', content: '<ocx/>' }]));
  expect(result).toMatchObject({ status: 'partial', codes: ['skipped-content'] });
});
