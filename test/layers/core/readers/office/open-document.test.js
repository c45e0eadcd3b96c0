import { expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { converted, runWith } from '../../../../fixtures/converted.js';
import { sample } from '../../../../fixtures/folders.js';
import { contentPart, flatOdf, odf, odfPart, odfType } from '../../../../fixtures/odf.js';

const textOf = async (...args) => (await converted(flatOdf(...args))).text;
const cell = (text, attributes = '') =>
  `<table:table-cell ${attributes}>${text && `<text:p>${text}</text:p>`}</table:table-cell>`;
const row = (cells, attributes = '') => `<table:table-row ${attributes}>${cells}</table:table-row>`;

test('white space collapses, but for what is written as elements', async () => {
  expect(
    await textOf(
      'text',
      '<text:p>\n  a \n <text:span> b</text:span><text:s text:c="2"/>c<text:tab/>d<text:line-break/>e</text:p>',
    ),
  ).toBe('a b  c\td\ne\n');
});

test('a list starts again unless it goes on, and an item can have a value and several paragraphs', async () => {
  const style =
    '<text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="a" style:num-suffix=")"/></text:list-style>';
  const list = (attributes, item = '', more = '') =>
    `<text:list text:style-name="L" ${attributes}><text:list-item ${item}><text:p>x</text:p>${more}</text:list-item></text:list>`;
  const body =
    list('', 'text:start-value="27"', '<text:p>more</text:p>') + list('text:continue-numbering="true"') + list('');
  expect(await textOf('text', body, style)).toBe('aa) x\nmore\nab) x\n\na) x\n');
});

test('sections, indexes, fields and controls give what they show', async () => {
  const body = `<office:forms><form:form><form:checkbox xml:id="c" form:label="Dry" form:current-state="checked"/></form:form></office:forms>
    <text:table-of-content><text:table-of-content-source><text:p>template</text:p></text:table-of-content-source><text:index-body><text:p>Contents</text:p></text:index-body></text:table-of-content>
    <text:section text:display="none"><text:p>Unseen <text:date>today</text:date> <draw:control draw:control="c"/></text:p></text:section>`;
  const result = await converted(flatOdf('text', body));
  expect([result.text, runWith(result, 'Unseen').style]).toEqual([
    'Contents\n\nUnseen today ☒ Dry\n',
    { hidden: true },
  ]);
});

test('a chart gives its titles and data, and not its picture or a child', async () => {
  const chart = `<chart:chart><chart:title><text:p>Kegs</text:p></chart:title><table:table>${row(cell('') + cell('Sales'))}${row(cell('May') + cell('42'))}</table:table></chart:chart>`;
  const frame =
    '<text:p><draw:frame><draw:object xlink:href="./Object 1"/><draw:image xlink:href="./Replacement"/></draw:frame></text:p>';
  const file = odf(
    'text',
    frame,
    { 'Object 1/content.xml': contentPart('chart', chart), Replacement: 'x' },
    { 'Object 1/': odfType('chart') },
  );
  expect(await converted(file)).toMatchObject({ text: 'Kegs\n\n\tSales\nMay\t42\n', members: [], resources: [] });
});

test('repeated cells and rows are all there, and empty ones cost nothing', async () => {
  const filler = cell('', 'table:number-columns-repeated="16000"');
  const rows = [
    row(cell('x', 'table:number-columns-repeated="2"') + filler, 'table:number-rows-repeated="2"'),
    row(filler, 'table:number-rows-repeated="1000000"'),
    `<table:table-row-group>${row(cell('', 'office:value="2.5"'))}</table:table-row-group>`,
  ];
  const { text, blocks } = await converted(
    flatOdf('spreadsheet', `<table:table table:name="S">${rows.join('')}</table:table>`),
  );
  expect([text, blocks[1].rows[2].cells[0].row]).toEqual(['S\n\nx\tx\nx\tx\n2.5\n', 1_000_002]);
});

test("a slide shows its master's footer only if it switches that on", async () => {
  const footer =
    '<draw:frame presentation:class="footer"><draw:text-box><text:p><presentation:footer/> <text:page-number>#</text:page-number></text:p></draw:text-box></draw:frame>';
  const styles = `<office:styles><style:style style:name="On" style:family="drawing-page"><style:drawing-page-properties presentation:display-footer="true"/></style:style></office:styles>
    <office:master-styles><style:master-page style:name="M">${footer}</style:master-page></office:master-styles>`;
  const page = (style) =>
    `<draw:page draw:master-page-name="M" draw:style-name="${style}" presentation:use-footer-name="f"/>`;
  const body = `<presentation:footer-decl presentation:name="f">Cellar</presentation:footer-decl>${page('Off')}${page('On')}`;
  expect(
    (await converted(odf('presentation', body, { 'styles.xml': odfPart('office:document-styles', styles) }))).text,
  ).toBe('Cellar 2\n');
});

test('a drawing is pages of shapes', async () => {
  const page =
    '<draw:page><draw:custom-shape svg:x="1in" svg:y="2.54cm" svg:width="10pt" svg:height="5pt"><text:p>Cellar</text:p></draw:custom-shape></draw:page>';
  for (const [file, id] of [
    [odf('graphics', page), 'odg'],
    [flatOdf('graphics', page), 'fodg'],
  ]) {
    expect(await converted(file)).toMatchObject({
      format: { id },
      text: 'Cellar\n',
      pages: [{ type: 'page' }],
      blocks: [{ box: { x: 72, y: 72 } }],
    });
  }
});

test('a formula file is one equation', async () => {
  const content = '<math xmlns="http://www.w3.org/1998/Math/MathML"><msqrt><mn>2</mn></msqrt></math>';
  expect((await converted(odf('formula', '', { 'content.xml': content }))).markdown).toBe('$$\\sqrt{2}$$\n');
});

function openOffice1(kind, body, styles = '') {
  const names = {
    office: 'office',
    text: 'text',
    style: 'style',
    table: 'table',
    draw: 'drawing',
    presentation: 'presentation',
  };
  const declarations = Object.entries(names).map(
    ([prefix, name]) => `xmlns:${prefix}="http://openoffice.org/2000/${name}"`,
  );
  return zip({
    'content.xml': `<office:document-content ${declarations.join(' ')} xmlns:fo="http://www.w3.org/1999/XSL/Format" office:class="${kind}">
      <office:automatic-styles>${styles}</office:automatic-styles><office:body>${body}</office:body></office:document-content>`,
    'Pictures/a.png': sample('harvest.png'),
  });
}

test('OpenOffice 1 text is known without a media type, and has its own names for things', async () => {
  const styles = `<style:style style:name="T" style:family="text"><style:properties fo:font-weight="bold"/></style:style>
    <text:list-style style:name="L"><text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="."/></text:list-style>`;
  const body = `<text:h text:level="2">Old</text:h><text:ordered-list text:style-name="L"><text:list-item><text:p><text:span text:style-name="T">One</text:span><text:footnote>
    <text:footnote-citation>1</text:footnote-citation><text:footnote-body><text:p>Note</text:p></text:footnote-body></text:footnote></text:p></text:list-item></text:ordered-list>
    <text:p><draw:image xlink:href="#Pictures/a.png"/><draw:text-box><text:p>Boxed</text:p></draw:text-box></text:p>`;
  expect(await converted(openOffice1('text', body, styles))).toMatchObject({
    format: { id: 'sxw' },
    markdown: '## Old\n\n1. **One**[^1]\n\n![](pictures/1.png)\n\nBoxed\n\n[^1]: Note\n',
  });
});

test.each([
  [
    'spreadsheet',
    `<table:table table:name="S">${row(cell('a') + cell('b'))}</table:table>`,
    'sxc',
    'sheet',
    'S\n\na\tb\n',
  ],
  [
    'presentation',
    '<draw:page><draw:rect><text:p>b</text:p></draw:rect><draw:text-box presentation:class="title"><text:p>a</text:p></draw:text-box></draw:page>',
    'sxi',
    'slide',
    'a\n\nb\n',
  ],
  ['drawing', '<draw:page><draw:rect><text:p>b</text:p></draw:rect></draw:page>', 'sxd', 'page', 'b\n'],
])('an OpenOffice 1 %s is read', async (kind, body, id, type, text) => {
  expect(await converted(openOffice1(kind, body))).toMatchObject({ format: { id }, pages: [{ type }], text });
});
