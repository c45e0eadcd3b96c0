import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { converted } from '../../../fixtures/converted.js';
import { sample } from '../../../fixtures/folders.js';

const read = (html) => converted(html, { name: 'page.html' });

test.each([
  ['white space collapses across elements', '<p> one\n  <b> two </b> three<br> four </p>', 'one **two** three  \nfour'],
  ['headings keep their level', '<h2>Two</h2><h6><div>Six</div></h6>', '## Two\n\n###### Six'],
  [
    'loose text around blocks is kept',
    'before<div>in<p>para</p>out</div>after',
    'before\n\nin\n\npara\n\nout\n\nafter',
  ],
  [
    'scripts, styles and templates are not text',
    '<script>a()</script><style>p{}</style><template>t</template><noscript>shown</noscript>',
    'shown',
  ],
  ['an empty XHTML script swallows nothing', '<script src="a.js"/><p>Body</p>', 'Body'],
  [
    'lists keep their start and their style',
    '<ol start="3"><li>c<li>d<ol type="i"><li>one</ol></ol>',
    '3. c\n4. d\n   - i. one',
  ],
  ['a list beside its item still nests', '<ul><li>a</li><ul><li>b</li></ul></ul>', '- a\n  - b'],
  [
    'code keeps its spaces and its language',
    '<pre><code class="language-py">if a:\n  <b>b</b>\n</code></pre>',
    '```py\nif a:\n  b\n```',
  ],
  [
    'links are resolved against the base',
    '<base href="https://example.com/a/"><a href="b">one</a><a href="/c">two</a>',
    '[one](https://example.com/a/b) [two](https://example.com/c)',
  ],
  [
    'a table has its caption and its header',
    '<table><caption>Cap</caption><tr><td><th>B<tr><td>1<td>2</table>',
    'Cap\n\n|  | B |\n| --- | --- |\n| 1 | 2 |',
  ],
  [
    'a table that only places things is unwrapped',
    '<table><tr><td>&nbsp;<td><h1>Hi</h1><p>Text</table>',
    '# Hi\n\nText',
  ],
  ['quotations nest', '<blockquote>a<blockquote>b</blockquote></blockquote>', '> a\n>\n> > b'],
  [
    'form values are text, save for secret ones',
    '<input value="Lyon"><input type="password" value="x"><input type="checkbox" checked>Yes',
    'Lyon ☒ Yes',
  ],
  [
    'a tracking pixel is dropped, and a remote picture is a link',
    '<img src="https://example.com/t" width="1"><img src="https://example.com/a.png" alt="Map">',
    '[Map](https://example.com/a.png)',
  ],
])('%s', async (_, html, markdown) => {
  expect((await read(html)).markdown).toBe(`${markdown}\n`);
});

test('cells get their columns around spans from above', async () => {
  const { blocks } = await read('<table><tr><td rowspan="9">a<td colspan="2">b<tr><td>c<td>d</table>');
  expect(blocks[0].rows.map(({ cells }) => cells)).toMatchObject([
    [
      { column: 0, rowSpan: 2 },
      { column: 1, columnSpan: 2 },
    ],
    [{ column: 1 }, { column: 2 }],
  ]);
});

test('hidden text is kept, and marked', async () => {
  expect((await read('<p style="display: none">Preview</p>')).blocks[0].runs).toMatchObject([
    { text: 'Preview', style: { hidden: true } },
  ]);
});

test('the head becomes metadata', async () => {
  const { metadata, text } = await read(
    '<html lang="fr"><title> A &amp;\nB </title><meta name="Author" content="Desk"><meta name="keywords" content="x, y"><meta name="matter" content="17"><p>Body',
  );
  expect(metadata).toEqual({
    title: 'A & B',
    author: 'Desk',
    keywords: ['x', 'y'],
    language: 'fr',
    encoding: 'utf-8',
    custom: { matter: '17' },
  });
  expect(text).toBe('Body\n');
});

test.each([
  ['declared', 'koi8-r', '<meta charset="koi8-r">', 'Да', []],
  [
    'declared late',
    'windows-1250',
    `<!--${' '.repeat(5000)}<meta charset="big5">--><meta http-equiv="Content-Type" content="text/html; charset=windows-1250">`,
    'ę',
    [],
  ],
  ['declared as Latin-1, which means windows-1252', 'windows-1252', '<meta charset="iso-8859-1">', '€ “a”', []],
  ['declared as a code page though it is UTF-8', 'utf-8', '<meta charset="windows-1252">', 'café', []],
  ['declared as UTF-8 though it is not', 'windows-1252', '<meta charset="utf-8">', 'café', ['encoding-guessed']],
])('an encoding that is %s is read right', async (_, encoding, head, text, codes) => {
  expect(await read(iconv.encode(`${head}<p>${text}`, encoding))).toMatchObject({ text: `${text}\n`, codes });
});

test('a picture in a data URL is published by what it is, not what it claims', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>';
  const { resources } = await read(
    `<img src="data:image/gif;base64,${sample('harvest.png').toString('base64')}"><img src='data:image/png,${svg}'>`,
  );
  expect(resources.map(({ url, mediaType }) => [url, mediaType])).toEqual([
    ['pictures/1.png', 'image/png'],
    ['pictures/2.bin', 'application/octet-stream'],
  ]);
});

test('thousands of unclosed tags lose no text', async () => {
  const { text, status } = await read(Array.from({ length: 3000 }, (_, index) => `<div>line${index}`).join(''));
  expect([status, text.trim().split(/\s+/).length]).toEqual(['ok', 3000]);
});
