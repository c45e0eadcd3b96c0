import { describe, expect, test } from 'vitest';
import { convert, open } from '../../../../layers/core/index.ts';
import { zip } from '../../../fixtures/archives.js';
import { converted, runWith } from '../../../fixtures/converted.js';
import { docx, p } from '../../../fixtures/docx.js';
import { drawn, lettersOf } from '../../../fixtures/drawn.js';
import { about, isRed } from '../../../fixtures/images.js';
import { pdf } from '../../../fixtures/pdf.js';

const annotated = (markdown, annotations, options) =>
  converted(markdown, { name: 'a.md', outputs: ['text', 'markdown', 'html', 'json'], annotations, ...options });
const isYellow = (red, green, blue) => red > 240 && green > 240 && blue < 60;

describe('a highlight', () => {
  test('is yellow, over several runs, and leaves the text as it is', async () => {
    const { html, text } = await annotated('One **two** three', [{ type: 'highlight', start: 2, end: 6 }]);
    expect(text).toBe('One two three\n');
    expect(html).toContain(
      'On<mark style="background:#ffff00">e </mark><mark style="background:#ffff00"><strong>tw</strong></mark>',
    );
  });

  test('sets, clears or inherits each attribute', async () => {
    const result = await annotated('***both***', [
      { type: 'highlight', text: 'both', bold: false, underline: true, color: '#C00' },
    ]);
    expect(runWith(result, 'both').style).toEqual({ italic: true, underline: true, color: '#cc0000' });
  });

  test('has a bookmark at each match, and only a safe link', async () => {
    const { html } = await annotated('a cat, a cat, a dog', [
      { type: 'highlight', text: 'cat', bookmark: 'hit', link: 'https://example.com/"' },
      { type: 'highlight', text: 'dog', link: 'javascript:alert(1)' },
    ]);
    expect(html).toMatch(/a <a id="hit">.*?<a href="https:\/\/example.com\/&quot;"><mark[^>]*>cat.*<a id="hit-2">/);
    expect(html).not.toContain('javascript');
  });

  test('finds entities, built in or defined, and shows in a listing', async () => {
    const annotations = ['email', 'order'].map((entity) => ({ type: 'highlight', entity }));
    const { html } = await annotated('To a@example.com\n\n    order PO-17 now', annotations, {
      entities: [{ type: 'order', pattern: 'PO-\\d+' }],
    });
    expect([...html.matchAll(/<mark[^>]*>(?:<code>)?([^<]*)/g)].map(([, text]) => text)).toEqual([
      'a@example.com',
      'PO-17',
    ]);
  });
});

test('an insertion goes at an offset or beside a match, and looks like the text there', async () => {
  const result = await annotated('One **two**\n\nThree', [
    { type: 'insert', at: 5, text: '<1>' },
    { type: 'insert', at: 5, text: '<6>' },
    { type: 'insert', at: 8, text: '<2>' },
    { type: 'insert', before: 'one', text: '<3>', italic: true },
    { type: 'insert', after: 'three', text: '<4>' },
    { type: 'insert', at: 15, text: '<5>' },
  ]);
  expect(result.text).toBe('<3>One t<1><6>wo\n\n<2>Three<4>\n\n<5>\n');
  expect([runWith(result, '<1>').style.bold, runWith(result, '<3>').style]).toEqual([true, { italic: true }]);
  expect(result.html).toContain('&lt;4&gt;');
});

test('hidden text goes, with the blocks that it empties, and a hidden heading leaves the contents', async () => {
  const source = '# Kept\n\n## Gone\n\n1. first\n2. second\n\n| a | b |\n|-|-|\n| x | y |\n\nThe end of it';
  const annotations = [
    { type: 'hide', text: 'Gone', bookmark: 'was' },
    ...['second', 'x y', ' of it'].map((text) => ({ type: 'hide', text })),
  ];
  const { text, html } = await annotated(source, annotations, { html: { contents: true } });
  expect(text).toBe('Kept\n\n1. first\n\na\tb\n\nThe end \n');
  expect([html.includes('Gone'), html.includes('>Kept</a>'), html.includes('<a id="was">')]).toEqual([
    false,
    true,
    true,
  ]);
});

test('one that is out of range gives a warning by its index, and the rest apply', async () => {
  const { warnings, status, text } = await annotated('Short', [
    { type: 'hide', start: 3, end: 99 },
    { type: 'insert', at: 7, text: 'x' },
    { type: 'highlight', page: 2, box: { x: 0, y: 0, width: 9, height: 9 } },
    { type: 'redact', cells: 'A1' },
    { type: 'redact', start: 0, end: 1, member: [1] },
  ]);
  expect([status, text]).toEqual(['ok', 'Sho\n']);
  expect(warnings.map(({ code, message }) => `${code} ${message.slice(0, 14)}`).sort()).toEqual(
    [0, 1, 2, 3, 4].map((index) => `annotation-not-applied annotations[${index}]`),
  );
});

test('a phrase is found wherever the pieces of a long text are cut', async () => {
  const text = 'a Project\nFalcon b\n'.repeat(30_000);
  const result = await converted(text, {
    outputs: ['text'],
    annotations: [{ type: 'redact', text: 'project falcon' }],
  });
  expect(result.text === text.replace(/Project|Falcon/g, ({ length }) => '█'.repeat(length))).toBe(true);
  expect(result.warnings).toMatchObject([{ code: 'redacted', count: 30_000 }]);
});

test('a member inherits searches, and only the places that name it', async () => {
  const annotations = [
    { type: 'hide', start: 0, end: 4 },
    { type: 'hide', start: 4, end: 8, member: [2] },
    { type: 'hide', text: 'three' },
  ];
  const archive = await open(zip({ 'a.txt': 'one two three', 'b.txt': 'one two three' }), {
    outputs: ['text'],
    annotations,
  });
  const textOf = async (number) => (await (await archive.openMember(number)).convert()).text;
  expect([await textOf(1), await textOf(2)]).toEqual(['one two \n', 'one \n']);
  await archive.close();
});

describe('on pages', () => {
  test('a typeset document shows them, and says why it is typeset', async () => {
    const { shown, rendering } = await drawn(docx(p('Mark this word')), {
      annotations: [{ type: 'highlight', text: 'this' }],
    });
    expect(shown[0].boundsOf(isYellow)).toBeDefined();
    expect(rendering).toMatchObject({ renderer: 'typesetter', advice: expect.stringContaining('Annotations') });
  });

  test("a PDF's own page is painted at the letters", async () => {
    const { shown } = await drawn(pdf([['Mark this word', '', 'Colour', '', 'Vanish']]), {
      annotations: [
        { type: 'highlight', start: 5, end: 9 },
        { type: 'highlight', text: 'Colour', color: '#ff0000' },
        { type: 'hide', text: 'Vanish' },
        { type: 'insert', after: 'word', text: 'A note' },
      ],
    });
    const [page] = shown;
    expect(Object.values(page.boundsOf(isYellow))).toEqual(about([102, 61, 121, 75], 2));
    expect(page.boundsOf(isRed).top).toBeGreaterThan(88);
    expect(page.hasInk(115, 135)).toBe(false);
    expect(page.ink({ left: 160, bottom: 73 })).toBeDefined();
  });

  test('in pdf only the pages with marks become pictures, and keep their text', async () => {
    const source = await pdf([['First'], ['Second page'], ['Third']]);
    const made = (text) => convert(source, { outputs: ['pdf'], annotations: [{ type: 'highlight', text }] });
    const { pdf: marked } = await made('second');
    expect(await lettersOf(marked)).toEqual(['First', 'Secondpage', 'Third']);
    expect((await drawn(marked)).shown.map((page) => Boolean(page.boundsOf(isYellow)))).toEqual([false, true, false]);
    expect((await made('absent')).pdf).toEqual(source);
  });
});
