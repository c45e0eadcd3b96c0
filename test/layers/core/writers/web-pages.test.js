import PostalMime from 'postal-mime';
import { describe, expect, test } from 'vitest';
import { converted } from '../../../fixtures/converted.js';
import { xmlElements } from '../../../fixtures/exported.js';
import { officeFile, sample } from '../../../fixtures/folders.js';
import { about, pixelsOf } from '../../../fixtures/images.js';
import { mail, textPart } from '../../../fixtures/mail.js';
import { pdf } from '../../../fixtures/pdf.js';
import { paragraph, writtenFiles } from '../../../fixtures/written.js';

const heading = (level, text, style) => ({ type: 'heading', level, runs: [{ text, style }] });

test('xhtml is well-formed, with its pictures and equations', async () => {
  const { xhtml, resources } = await converted(officeFile('manual.docx'), { outputs: ['xhtml'] });
  expect(xmlElements(xhtml, 'html')[0].xmlns).toBe('http://www.w3.org/1999/xhtml');
  expect(xmlElements(xhtml, 'math')[0].xmlns).toBe('http://www.w3.org/1998/Math/MathML');
  expect(xmlElements(xhtml, 'img')[0].src).toBe(resources[0].url);
});

test('mhtml holds the page and its pictures, and needs no other file', async () => {
  const { mhtml, resources } = await converted(sample('orchard-report.docx'), { outputs: ['mhtml'] });
  const { html, attachments } = await PostalMime.parse(mhtml);
  const plain = await converted(sample('orchard-report.docx'), { outputs: ['html'] });
  expect([resources, Buffer.from(attachments[0].content)]).toEqual([[], plain.resources[0].bytes]);
  const body = (page) => page.slice(page.indexOf('<body>')).trim();
  expect(body(html)).toBe(body(plain.html).replace('pictures/1.png', `cid:${attachments[0].contentId.slice(1, -1)}`));
});

test("a mail's HTML loads nothing remote in any flavour", async () => {
  const body =
    '<link rel=stylesheet href="https://example.com/a.css"><p style="background:url(https://example.com/b)">Hi<img src="https://example.com/c.png">';
  const result = await converted(mail(textPart(body, 'text/html')), {
    outputs: ['html', 'xhtml', 'mhtml', 'search-html'],
  });
  for (const page of [result.html, result.xhtml, (await PostalMime.parse(result.mhtml)).html, result['search-html']])
    expect([page.includes('Hi'), /<link|url\(| src=/.test(page)]).toEqual([true, false]);
});

test('the table of contents nests the headings that are shown, and leads to them', async () => {
  const blocks = [
    heading(2, 'Lead'),
    heading(1, 'A <b>'),
    heading(3, 'Deep'),
    heading(2, 'Mid'),
    heading(1, 'Secret', { hidden: true }),
    heading(1, 'End'),
  ];
  const { bytes } = await writtenFiles([{ type: 'body', blocks }], { outputs: ['xhtml'], html: { contents: true } });
  const page = String(bytes['document.xhtml']);
  expect(/<nav.*<\/nav>/s.exec(page)[0].replace(/<\/?(a|nav|li)\b[^>]*>/g, '')).toBe(
    '<ul>\nLead\nA &lt;b&gt;<ul>\nDeep\nMid</ul>\nEnd</ul>',
  );
  expect(xmlElements(page, 'a')).toContainEqual({ href: '#heading-3', text: 'Deep' });
  expect(page).toContain('<a id="heading-3"></a><h3>Deep');
});

describe('a file for each page', () => {
  const html = { pageFiles: true, contents: true };

  test('links lead from one to another, forwards too', async () => {
    const sections = [
      { type: 'sheet', name: 'First', blocks: [paragraph({ text: 'On', link: '#far' })] },
      { type: 'sheet', name: 'Second', blocks: [{ ...heading(1, 'Far'), anchors: ['far'] }] },
    ];
    const { bytes, files } = await writtenFiles(sections, { outputs: ['xhtml'], html });
    const linksIn = (name) =>
      xmlElements(bytes[name], 'a').flatMap(({ href, text }) => (href ? `${text} ${href}` : []));
    expect(files.xhtml.map(({ name, page }) => [name, page])).toEqual([
      ['document.xhtml', undefined],
      ['page-1.xhtml', 1],
      ['page-2.xhtml', 2],
    ]);
    expect(linksIn('document.xhtml')).toEqual([
      'Far page-2.xhtml#heading-1',
      'First page-1.xhtml',
      'Second page-2.xhtml',
    ]);
    expect(linksIn('page-1.xhtml').slice(0, 3)).toEqual([
      '1 of 2 document.xhtml',
      'Next page-2.xhtml',
      'On page-2.xhtml#at-far',
    ]);
  });

  test('the library gives the first, and the others as resources', async () => {
    const result = await converted(pdf([['One'], ['Two']]), { outputs: ['html'], html });
    expect(result.html).toContain('href="page-2.html"');
    expect(result.resources.map(({ url, bytes }) => [url, String(bytes).includes('Two')])).toEqual([
      ['page-1.html', false],
      ['page-2.html', true],
    ]);
  });
});

describe("a PDF's page", () => {
  const ruled = () =>
    pdf([['Fish & chips', '', '1. First item', '2. Second item']], (file) =>
      file.getPage(0).drawRectangle({ x: 300, y: 100, width: 50, height: 50 }),
    );
  const laidOut = async (layout) => {
    const { xhtml, resources } = await converted(ruled(), {
      outputs: ['xhtml'],
      html: { layout },
      images: { dpi: 72 },
    });
    return {
      svg: xmlElements(xhtml, 'svg')[0],
      lines: xmlElements(xhtml, 'text'),
      picture: await pixelsOf(resources[0].bytes),
    };
  };

  test('positioned, has real text at its place over a picture of the rest', async () => {
    const { svg, lines, picture } = await laidOut('positioned');
    expect(lines[0]).toMatchObject({ text: 'Fish & chips', x: 72, y: 72, 'font-size': 12 });
    expect(Number(lines[0].textLength)).toBeCloseTo(65.4, 0);
    expect([svg.class, svg.text.replace(/\s+/g, ' ').trim()]).toEqual([
      undefined,
      'Fish & chips 1. First item 2. Second item',
    ]);
    expect(Object.values(picture.ink())).toEqual(about([300, 642, 350, 692]));
  });

  test('as a picture, has its text unseen over it', async () => {
    const { svg, lines, picture } = await laidOut('pictures');
    expect([svg.class, lines[0].text, picture.hasInk(60, 75)]).toEqual(['unseen', 'Fish & chips', true]);
  });
});

test("a slide's shapes are positioned", async () => {
  const { xhtml, blocks } = await converted(officeFile('talk.pptx'), {
    outputs: ['xhtml', 'json'],
    html: { layout: 'positioned' },
  });
  const { x, y } = blocks[0].box;
  expect(xmlElements(xhtml, 'div').find(({ text }) => text === 'Harvest').style).toContain(`left:${x}pt;top:${y}pt`);
});
