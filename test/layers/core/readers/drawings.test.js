import { describe, expect, test } from 'vitest';
import { zip } from '../../../fixtures/archives.js';
import { bytes, compoundFile, icon, u32 } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';
import { savedFile } from '../../../fixtures/folders.js';
import { numberField, shape, vsd } from '../../../fixtures/visio.js';

const related = (...targets) =>
  `<Relationships>${targets.map(([kind, target], index) => `<Relationship Id="r${index}" Type="x/${kind}" Target="${target}"/>`).join('')}</Relationships>`;

describe('Visio', () => {
  const masterShapes = '<Shapes><Shape ID="5"><Text>Tree</Text></Shape></Shapes>';
  const shapes = (data) =>
    `<Shapes><Shape ID="1" Master="2"/><Shape ID="2"><Shapes><Shape ID="3"><Text><cp IX="0"/>Äpfel\n</Text>${data}</Shape></Shapes></Shape></Shapes>`;
  const EXPECTED = '# North field\n\nTree\n\nÄpfel\n\n**Planted:** 1984\n';
  const vsdx = (kind) =>
    zip({
      '[Content_Types].xml': `<Types><Override ContentType="application/vnd.ms-visio.${kind}.main+xml"/></Types>`,
      'visio/document.xml': '<VisioDocument/>',
      'visio/_rels/document.xml.rels': related(['pages', 'pages.xml'], ['masters', 'masters.xml']),
      'visio/pages.xml': '<Pages><Page ID="0" Name="North field"><Rel r:id="r0"/></Page></Pages>',
      'visio/_rels/pages.xml.rels': related(['page', 'page1.xml']),
      'visio/page1.xml': `<PageContents>${shapes('<Section N="Property"><Row N="Planted"><Cell N="Value" V="1984"/></Row></Section>')}</PageContents>`,
      'visio/masters.xml': '<Masters><Master ID="2" Name="Standard"><Rel r:id="r0"/></Master></Masters>',
      'visio/_rels/masters.xml.rels': related(['master', 'master1.xml']),
      'visio/master1.xml': `<MasterContents>${masterShapes}</MasterContents>`,
    });

  test("a drawing has its shapes' text, their masters' where they have none, and their data", async () => {
    expect(await converted(vsdx('drawing'))).toMatchObject({ status: 'ok', markdown: EXPECTED });
  });

  test('a stencil has its masters too', async () => {
    expect((await converted(vsdx('stencil'))).markdown).toBe(`${EXPECTED}\n# Standard\n\nTree\n`);
  });

  test('the XML of 2003 reads the same', async () => {
    const page = `<Page Name="North field">${shapes('<Prop NameU="Row_1"><Value>1984</Value><Label>Planted</Label></Prop>')}</Page>`;
    const file = `<VisioDocument><Masters><Master ID="2">${masterShapes}</Master></Masters><Pages>${page}</Pages></VisioDocument>`;
    expect(await converted(file)).toMatchObject({ format: { id: 'vdx' }, markdown: EXPECTED });
  });

  test('a binary drawing has its pages, inherited text and fields', async () => {
    const file = vsd(
      'North field',
      [[shape(1, '', [0, 5]), shape(2, 'Äpfel: \ufffc crates'), numberField(12)], [shape(1, 'Pond')]],
      [shape(5, 'Tree')],
    );
    expect(await converted(file)).toMatchObject({
      status: 'ok',
      markdown: '# North field\n\nTree\n\nÄpfel: 12 crates\n\nPond\n',
      pages: [{}, {}],
    });
  });
});

test.each(['sign.emf', 'sign.wmf', 'sign.svg.gz'])('%s from LibreOffice has its text and its size', async (name) => {
  const { status, text, metadata } = await converted(savedFile(`drawings/${name}`));
  expect([status, text.split(/\n+/)]).toEqual(['ok', ['Frische Äpfel for sale', 'Second line', '']]);
  expect(metadata.height / metadata.width).toBeCloseTo(1.43, 1);
});

test('a metafile that draws glyphs by number, or is cut short, says so', async () => {
  const glyphs = icon('abc');
  u32(0x10).copy(glyphs, 88 + 52);
  expect(await converted(glyphs)).toMatchObject({ status: 'partial', text: '', codes: ['no-unicode-map'] });
  expect(await converted(icon('Kept').subarray(0, -20))).toMatchObject({ status: 'partial', text: 'Kept\n' });
});

test('SVG has titles and lines, each label once, and no script or style', async () => {
  const label =
    '<switch><foreignObject><div xmlns="http://www.w3.org/1999/xhtml">A long label</div></foreignObject><text>A lon…</text></switch>';
  const lines = '<text y="1"><tspan x="0">H</tspan><tspan dy="2">2</tspan>O<tspan x="0" dy="12">below</tspan></text>';
  const file = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 20"><title>Map</title><style>a{}</style><script>x()</script>${label}${lines}</svg>`;
  expect(await converted(file)).toMatchObject({
    metadata: { title: 'Map', width: 30, height: 20 },
    text: 'Map\n\nA long label\n\nH2O\nbelow\n',
  });
});

test.each(['plan.dxf.gz', 'plan-binary.dxf.gz'])(
  '%s has its texts without their formatting, and its properties',
  async (name) => {
    expect(await converted(savedFile(`drawings/${name}`))).toMatchObject({
      status: 'ok',
      metadata: { custom: { Farm: 'Hill' } },
      text: `Größe 45°\n\nNorth\nfield ${'long '.repeat(60)}end  1/2\n\nTitle block\n`,
    });
  },
);

test('a DXF of release 12 is read in its code page, with any line end, and says when it is cut short', async () => {
  const pairs =
    '0|SECTION|2|HEADER|9|$DWGCODEPAGE|3|ANSI_1251|0|ENDSEC|0|SECTION|2|ENTITIES|0|TEXT|1|\xcf\xeb\xe0\xed|0|ENDSEC';
  for (const end of ['\n', '\r\n', '\r'])
    expect(await converted(bytes(`${pairs}|0|EOF`.replaceAll('|', end)))).toMatchObject({
      status: 'ok',
      text: 'План\n',
    });
  expect(await converted(bytes(pairs.replaceAll('|', '\n')))).toMatchObject({ status: 'partial', text: 'План\n' });
});

test.each([
  ['postscript', '%!PS-Adobe-3.0\n%%Title: (Caf\\351)\n%%EndComments\n(Hi) show', { title: 'Café' }],
  ['project', compoundFile({ Props14: 'x' }), {}],
])('of %s only the properties are read, and the result says so', async (id, file, metadata) => {
  expect(await converted(file)).toMatchObject({
    format: { id },
    status: 'partial',
    metadata,
    codes: ['skipped-content'],
  });
});
