import fc from 'fast-check';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { allNodes, attribute, isElement } from '../../../../layers/core/readers/html/nodes.ts';
import { safeLink } from '../../../../layers/core/writers/links.ts';
import { block, seeded } from '../../../fixtures/arbitraries.js';
import { converted } from '../../../fixtures/converted.js';
import { list, paragraph, written, writtenSections } from '../../../fixtures/written.js';

const bodyOf = async (...blocks) => /<section[^>]*>\n(.*)\n<\/section>/s.exec((await written(...blocks)).html)[1];

test('the page is well-formed, whatever the text', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(block, { maxLength: 3 }), async (blocks) => {
      const faults = [];
      parse((await written(...blocks)).html, { onParseError: ({ code }) => faults.push(code) });
      expect(faults).toEqual([]);
    }),
    seeded,
  );
});

test("a document's strings stay text in every place that they reach", async () => {
  const attack = '"\'></title></style><script>alert(1)</script><img src=x onerror=alert(1)>';
  const blocks = [
    {
      type: 'heading',
      level: 1,
      label: attack,
      anchors: [attack],
      runs: [{ text: attack, link: attack, style: { font: attack, color: attack } }],
    },
    { type: 'image', picture: { description: attack, link: `https://example.com/${attack}` } },
    { type: 'code', language: attack, runs: [{ text: attack }] },
    {
      type: 'comment',
      author: attack,
      date: attack,
      blocks: [list(true, [attack, { text: attack, revision: { kind: 'insertion', author: attack } }])],
    },
  ];
  const { html } = await writtenSections([{ type: 'sheet', name: attack, blocks }], {
    title: attack,
    author: attack,
    language: attack,
  });
  const elements = [...allNodes(parse(html))].filter(isElement);
  expect(
    elements.filter((element) => ['script', 'img'].includes(element.tagName) || attribute(element, 'onerror')),
  ).toEqual([]);
  expect(html).toContain("default-src 'none'");
});

test.each([
  'javascript:alert(1)',
  ' \x01JaVa\tScript:alert(1)',
  'data:text/html,x',
  'vbscript:x',
  'file:///etc/passwd',
  '\\\\host\\share',
])('%j is no link', (link) => {
  expect(safeLink(link)).toBeUndefined();
});

test.each(['https://example.com/a?b=c:d', 'mailto:a@example.com', 'other/page.html?t=1:2'])(
  '%j stays a link',
  (link) => {
    expect(safeLink(link)).toBe(link);
  },
);

test('styles, revisions and direction are shown', async () => {
  const run = {
    text: 'a',
    style: { bold: true, font: 'Arial', size: 9, color: '#ff0000' },
    revision: { kind: 'deletion', author: 'Legal' },
  };
  expect(await bodyOf({ ...paragraph(run), direction: 'rtl', align: 'center' })).toBe(
    `<p dir="rtl" style="text-align:center;font-family:'Arial',sans-serif;font-size:9pt;color:#ff0000"><del cite="Legal"><strong>a</strong></del></p>`,
  );
});

test('cells that are left out keep their place, but not those under a span', async () => {
  const cell = (row, column, more) => ({ row, column, blocks: [paragraph('x')], ...more });
  const rows = [{ cells: [cell(0, 0, { rowSpan: 2 })] }, { cells: [cell(1, 2)] }];
  expect(await bodyOf({ type: 'table', rows })).toBe(
    '<table>\n<tr><td rowspan="2">x</td></tr>\n<tr><td></td><td>x</td></tr></table>',
  );
});

test('pictures are files, embedded or left out, as the option says', async () => {
  const page = '<p><img alt="Dot" src="data:image/gif;base64,R0lGODlhAQABAAAAACw=">';
  const withPictures = (pictures) => converted(page, { pictures });
  expect((await withPictures('files')).html).toContain('<img src="pictures/1.gif" alt="Dot">');
  expect(await withPictures('embed')).toMatchObject({
    html: expect.stringContaining('src="data:image/gif;base64,'),
    resources: [],
  });
  expect(await withPictures('omit')).toMatchObject({ markdown: 'Dot\n', resources: [] });
});

test('text that would vanish against what is behind it is made legible', async () => {
  const white = { text: 'a', style: { color: '#ffffff' } };
  expect(await bodyOf(paragraph(white))).toBe('<p style="color:#000000">a</p>');
  expect(await bodyOf({ ...paragraph(white), background: '#000080' })).toBe(
    '<p style="background:#000080;color:#ffffff">a</p>',
  );
});
