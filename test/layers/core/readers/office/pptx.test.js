import { expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { converted, paragraphWith, runWith } from '../../../../fixtures/converted.js';
import { flat, part, strict } from '../../../../fixtures/package.js';
import { frame, line, page, pptx, pptxEntries, shape } from '../../../../fixtures/pptx.js';

const read = (...args) => converted(pptx(...args));

const theme = {
  kind: 'theme',
  target: 'theme.xml',
  content: part(
    'a:theme',
    `<a:themeElements><a:clrScheme><a:dk2><a:srgbClr val="0000FF"/></a:dk2></a:clrScheme>
     <a:fontScheme><a:minorFont><a:latin typeface="Aptos"/></a:minorFont></a:fontScheme></a:themeElements>`,
  ),
};
const master = {
  kind: 'slideMaster',
  target: 'master.xml',
  related: [theme],
  content: page(
    'p:sldMaster',
    shape('Click to edit', { placeholder: 'type="body" idx="1"', box: [10, 20, 300, 200] }) + shape('Confidential'),
    '',
    `<p:clrMap tx1="dk2"/><p:txStyles><p:bodyStyle><a:lvl1pPr><a:buChar char="•"/><a:defRPr sz="2800"><a:latin typeface="+mn-lt"/>
     <a:solidFill><a:schemeClr val="tx1"><a:lumMod val="50000"/></a:schemeClr></a:solidFill></a:defRPr></a:lvl1pPr></p:bodyStyle></p:txStyles>`,
  ),
};
const layout = (attributes) => ({
  kind: 'slideLayout',
  target: 'layout.xml',
  related: [master],
  content: page('p:sldLayout', shape('Click to add', { placeholder: 'idx="7"' }) + shape('Draft'), attributes),
});

test('slides are in the order of the show, whatever their parts are called', async () => {
  const entries = pptxEntries([{ shapes: shape('One') }, { shapes: '' }, { shapes: shape('Three') }]);
  for (const file of [zip(entries), zip(strict(entries)), flat(entries, 'PowerPoint.Show')]) {
    expect(await converted(file)).toMatchObject({
      status: 'ok',
      format: { family: 'slides' },
      markdown: 'One\n\n***\n\nThree\n',
      pages: [{}, {}, {}],
    });
  }
});

test('a placeholder has its place, bullet and look from its layout and master', async () => {
  const result = await read([{ shapes: shape('Point', { placeholder: 'idx="7"' }), related: [layout()] }]);
  expect(result.blocks[0]).toMatchObject({
    type: 'list',
    items: [{ label: '•' }],
    box: { x: 10, y: 20, width: 300, height: 200 },
  });
  expect(runWith(result, 'Point').style).toEqual({ size: 28, font: 'Aptos', color: '#000080' });
});

test.each([
  ['', '', 'Own\n\nDraft\n\nConfidential\n'],
  ['', 'showMasterSp="0"', 'Own\n\nDraft\n'],
  ['showMasterSp="0"', '', 'Own\n'],
])(
  'text is shown from the master unless the slide (%s) or layout (%s) says no, and never its prompts',
  async (attributes, ofLayout, text) => {
    expect((await read([{ shapes: shape('Own'), attributes, related: [layout(ofLayout)] }])).text).toBe(text);
  },
);

test('a group moves and scales its shapes', async () => {
  const group = (content) =>
    `<p:grpSp><p:grpSpPr><a:xfrm>${frame(100, 100, 50, 50)}${frame(0, 0, 100, 100, ['a:chOff', 'a:chExt'])}</a:xfrm></p:grpSpPr>${content}</p:grpSp>`;
  const result = await read([{ shapes: group(group(shape('Deep', { box: [40, 0, 40, 80] }))) }]);
  expect(paragraphWith(result, 'Deep').box).toEqual({ x: 160, y: 150, width: 10, height: 20 });
});

test('numbers count on past inner levels, and start again after another paragraph', async () => {
  const numbered = (text, level, type, more = '') =>
    line(text, `<a:pPr lvl="${level}"><a:buAutoNum type="${type}" ${more}/></a:pPr>`);
  const outer = (text) => numbered(text, 0, 'arabicPeriod', 'startAt="5"');
  const body = outer('a') + numbered('b', 1, 'romanLcParenBoth') + outer('c') + line('d') + outer('e');
  expect((await read([{ shapes: shape(body) }])).text).toBe('5. a\n  (i) b\n6. c\n\nd\n\n5. e\n');
});

test('a level that no program has counts as the first', async () => {
  const body = line('a', '<a:pPr lvl="2147483648"><a:buAutoNum type="arabicPeriod"/></a:pPr>');
  expect((await read([{ shapes: shape(body) }])).text).toBe('1. a\n');
});

test("a footer has the slide's own number, and a hidden shape is hidden text", async () => {
  const number = shape('<a:p><a:fld type="slidenum"><a:t>‹#›</a:t></a:fld></a:p>', { placeholder: 'type="sldNum"' });
  const result = await read([{ shapes: '' }, { shapes: number + shape('Unseen', { identity: 'hidden="1"' }) }]);
  expect(result.blocks).toMatchObject([
    { runs: [{ text: 'Unseen', style: { hidden: true } }] },
    { type: 'footer', blocks: [{ runs: [{ text: '2' }] }] },
  ]);
});

test('threaded comments come with their replies', async () => {
  const threaded = (root, content) =>
    part(`n:${root}`, content, 'xmlns:n="http://schemas.microsoft.com/office/powerpoint/2018/8/main"');
  const said = (name, id, text, more = '') =>
    `<n:${name} authorId="${id}">${more}<n:txBody>${line(text)}</n:txBody></n:${name}>`;
  const comments = threaded(
    'cmLst',
    said('cm', 'a', 'Why?', `<n:replyLst>${said('reply', 'b', 'Because.')}</n:replyLst>`),
  );
  const authors = threaded('authorLst', '<n:author id="a" name="Legal"/><n:author id="b" name="Sales"/>');
  const { text } = await read(
    [{ shapes: '', related: [{ kind: 'comments', target: 'c.xml', content: comments }] }],
    [{ kind: 'authors', target: 'a.xml', content: authors }],
  );
  expect(text).toBe('Legal: Why?\n\nSales: Because.\n');
});

test('a missing slide keeps its place, and costs only itself', async () => {
  const { 'ppt/slide2.xml': _, ...entries } = pptxEntries([{ shapes: shape('One') }, { shapes: shape('Two') }]);
  expect(await converted(zip(entries))).toMatchObject({
    status: 'partial',
    text: 'Two\n',
    pages: [{ end: 0 }, { end: 4 }],
  });
});
