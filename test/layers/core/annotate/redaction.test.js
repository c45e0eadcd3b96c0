import { degrees, PDFName, PDFString, StandardFonts } from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { zip } from '../../../fixtures/archives.js';
import { converted } from '../../../fixtures/converted.js';
import { docx, p, run } from '../../../fixtures/docx.js';
import { drawn, lettersOf } from '../../../fixtures/drawn.js';
import { sample } from '../../../fixtures/folders.js';
import { about, pixelsOf, twoColours } from '../../../fixtures/images.js';
import { pdf } from '../../../fixtures/pdf.js';
import { pptx, shape } from '../../../fixtures/pptx.js';
import { holds, pictureOf, readByOcr } from '../../../fixtures/published.js';
import { pdfOfScans, scanned } from '../../../fixtures/scan.js';
import { paragraph, writtenFiles } from '../../../fixtures/written.js';
import { rows, xlsx } from '../../../fixtures/xlsx.js';

const falcon = [{ type: 'redact', text: 'Project Falcon' }];
const TEXTS = ['text', 'markdown', 'html', 'json', 'xml', 'search-html', 'page-xml', 'chunks'];
const redacted = (content, annotations = falcon, options = {}) =>
  converted(content, { outputs: TEXTS, annotations, ...options });
const allOf = ({ members, contents: _, ...result }) => JSON.stringify([result, members.map(({ name }) => name)]);
const isBlack = (...channels) => Math.max(...channels) === 0;
const isSolid = (page, area) => page.boundsOf((...channels) => !isBlack(...channels), area) === undefined;

describe('the text', () => {
  test('keeps its length, or has the replacement once for a match in several runs', async () => {
    const source = docx(p(run('Of Pro') + run('ject Fal', '<w:b/>') + run('con, now')));
    expect((await redacted(source)).text).toBe('Of ██████████████, now\n');
    expect((await redacted(source, falcon, { redaction: { replacement: '[x]' } })).text).toBe('Of [x], now\n');
  });

  test('loses phrases that overlap, and one that a running foot and head interrupt', async () => {
    const both = [...falcon, { type: 'redact', text: 'Falcon Heavy' }];
    expect((await redacted('Project Falcon Heavy', both)).text).toMatch(/^█+\n$/);
    const margin = (type) => ({ type, blocks: [paragraph('Annual report')] });
    const pages = [
      [paragraph('On Project'), margin('footer')],
      [margin('header'), paragraph('Falcon we')],
    ];
    const { bytes } = await writtenFiles(
      pages.map((blocks) => ({ type: 'page', blocks })),
      { outputs: ['text'], annotations: falcon },
    );
    expect(String(bytes['text.txt'])).toBe('On ███████\n\nAnnual report\n\nAnnual report\n\n██████ we\n');
  });

  test('loses what a tracked change has deleted, or has half replaced', async () => {
    const change = (tag, text) =>
      `<w:${tag} w:author="Project Falcon"><w:r><w:${tag === 'del' ? 'delText' : 't'}>${text}</w:${tag === 'del' ? 'delText' : 't'}></w:r></w:${tag}>`;
    const source = docx(
      p(run('Project ') + change('ins', 'Eagle') + change('del', 'Falcon')) + p(change('del', 'Project Falcon')),
    );
    const result = await redacted(source, falcon, { revisions: 'show', outputs: [...TEXTS, 'changes'] });
    expect([/falcon/i.test(allOf(result)), result.changes.includes('Eagle')]).toEqual([false, true]);
  });

  test('loses entities, in links and metadata too, and they are not found again', async () => {
    const page =
      '<title>For ann@example.com</title><p>Card 4111 1111<br>1111 1111 of <a href="mailto:ann%40example.com">Ann</a>';
    const result = await redacted(
      page,
      ['email', 'credit-card'].map((entity) => ({ type: 'redact', entity })),
      { name: 'a.html', entities: ['email', 'credit-card'] },
    );
    expect([/example\.com|1111/.test(allOf(result)), result.enrichment.entities]).toEqual([false, []]);
    expect(result.text).toBe('Card █████████\n█████████ of Ann\n');
  });

  test('is not published at all if the search breaks down', async () => {
    const sections = [{ type: 'body', blocks: [paragraph('Project Falcon'), { type: 'table' }] }];
    await expect(writtenFiles(sections, { annotations: falcon })).rejects.toMatchObject({ code: 'redaction-failed' });
  });

  test('is not published at all if a pattern cannot be finished', async () => {
    const entities = [{ type: 'slow', pattern: '(z+)+(?=y)' }];
    const result = await redacted(`${'z'.repeat(60)} zzy`, [{ type: 'redact', entity: 'slow' }], { entities });
    expect([result.error.code, result.text]).toEqual(['redaction-failed', undefined]);
  });
});

test("a note's id, an anchor, a description, a font and what the options add lose it too", async () => {
  const source =
    '# Plan\n\nSee[^project-falcon] [this](#project-falcon) ![Project Falcon](https://example.com/project%2Dfalcon.png)\n\n[^project-falcon]: Yes.\n\n```ProjectFalcon\nx\n```';
  const annotations = [
    ...falcon,
    {
      type: 'insert',
      at: 0,
      text: 'Project Falcon',
      link: 'https://example.com/project-falcon',
      bookmark: 'project-falcon',
    },
  ];
  const result = await redacted(source, annotations, {
    name: 'a.md',
    entities: ['email'],
    fields: { 'Project Falcon': 'Project Falcon' },
  });
  expect(allOf(result)).not.toMatch(/falcon/i);
  const font = await redacted(docx(p(run('Text', '<w:rFonts w:ascii="Project Falcon Sans"/>'))));
  expect(allOf(font)).not.toMatch(/falcon/i);
});

describe('by place', () => {
  test('cells go with their links, on the sheet that is named', async () => {
    const cells = rows({ A1: 'Name', B1: 'Pay', A2: 'Clerk', B2: 4100, B3: 5200 });
    const source = xlsx([{ name: 'Staff', rows: cells }, { rows: cells }]);
    expect((await redacted(source, [{ type: 'redact', sheet: 'staff', cells: 'B3:B2' }])).text).toBe(
      'Staff\n\nName\tPay\nClerk\t████\n\t████\n\nS2\n\nName\tPay\nClerk\t4100\n\t5200\n',
    );
    expect((await redacted(source, [{ type: 'redact', cells: 'A:A' }])).text).not.toContain('Clerk');
  });

  test("a box takes a PDF's letters out of the text, its pixels, and a title that repeats them", async () => {
    const source = pdf([['Plan for Ravenna today', 'Another line']], (file) => file.setTitle('Ravenna, draft'));
    const box = { x: 116, y: 60, width: 49, height: 15 };
    const result = await redacted(source, [{ type: 'redact', page: 1, box }], {
      outputs: [...TEXTS, 'images', 'pdf'],
      images: { dpi: 72 },
    });
    expect([result.text, result.metadata.title]).toEqual(['Plan for ███████ today Another line\n', '███████, draft']);
    expect(isSolid(await pixelsOf(result.images[0]), { left: 116, top: 60, right: 165, bottom: 75 })).toBe(true);
    expect([await holds(result.pdf, 'Ravenna'), await holds(result.pdf, 'Another')]).toEqual([false, true]);
  });

  test("a heading that is redacted on its page leaves a PDF's bookmarks too", async () => {
    const source = sample('orchard-report.pdf');
    const start = (await converted(source)).text.lastIndexOf('Winter work');
    expect(allOf(await redacted(source, [{ type: 'redact', start, end: start + 11 }]))).not.toContain('Winter');
  });

  test("a box takes a slide's shape whole, and its name with it", async () => {
    const shapes =
      shape('Secret title', { placeholder: 'type="title"', box: [10, 10, 300, 50] }) +
      shape('Open', { box: [10, 200, 300, 50] });
    const result = await redacted(pptx([{ shapes }]), [{ type: 'redact', box: { x: 0, y: 0, width: 30, height: 30 } }]);
    expect([result.text, /secret/i.test(allOf(result))]).toEqual(['████████████\n\nOpen\n', false]);
  });

  test('a box is painted on an image, whose own bytes and tags are not published', async () => {
    const photo = await twoColours()
      .withExif({ IFD0: { Software: 'Tagged' } })
      .jpeg()
      .toBuffer();
    const { resources } = await redacted(photo, [{ type: 'redact', box: { x: 0, y: 0, width: 7.5, height: 7.5 } }]);
    expect(Object.values((await pixelsOf(resources[0].bytes)).boundsOf(isBlack))).toEqual([0, 0, 10, 10]);
    expect(await holds(resources[0].bytes, 'Tagged')).toBe(false);
  });

  test('a picture inside a range becomes an empty frame', async () => {
    const picture = (await twoColours().png().toBuffer()).toString('base64');
    const page = `<p>One<ol><li><img alt="Plan" src="data:image/png;base64,${picture}"></ol><p>Two`;
    const result = await redacted(page, [{ type: 'redact', start: 2, end: 11 }], { name: 'a.html' });
    expect([result.text, result.resources, allOf(result).includes('Plan')]).toEqual(['On█\n\n██ \n\n█wo\n', [], false]);
  });

  test('a box on flowing text publishes nothing', async () => {
    const result = await redacted(docx(p('Private')), [{ type: 'redact', box: { x: 0, y: 0, width: 99, height: 99 } }]);
    expect([result.status, result.error.code, result.files]).toEqual(['failed', 'redaction-failed', []]);
  });

  test('a name that is taken out of a listing is taken from the member', async () => {
    const source = zip({ 'payroll.txt': 'x' });
    const start = (await converted(source)).text.indexOf('payroll');
    expect((await redacted(source, [{ type: 'redact', start, end: start + 7 }])).members[0].name).toBe('███████.txt');
  });
});

describe("a PDF's page", () => {
  const onPage = (draw) =>
    pdf([['An ordinary line of text']], async (file) =>
      draw(file.getPage(0), file, await file.embedFont(StandardFonts.Helvetica)),
    );

  test('is painted in the right place when it is turned and cropped', async () => {
    const source = onPage((page) => {
      page.drawText('Project Falcon', { x: 200, y: 400, size: 20 });
      page.setRotation(degrees(90));
      page.setCropBox(50, 100, 500, 680);
    });
    const area = { left: 250, top: 100, right: 400, bottom: 350 };
    const [before, after] = [
      await drawn(source),
      await drawn(source, { annotations: [{ type: 'redact', start: 26, end: 40 }] }),
    ];
    expect([after.text.includes('Falcon'), isSolid(after.shown[0], before.shown[0].ink(area))]).toEqual([false, true]);
    expect(Object.values(after.shown[0].ink(area))).toEqual(about(Object.values(before.shown[0].ink(area)), 7));
  });

  test("loses it in a stamp, which has no text in the model, and keeps a form's other values", async () => {
    const source = await onPage((page, file, font) => {
      const look = file.context.stream('BT /F 20 Tf 2 8 Td (Project Falcon) Tj ET', {
        Subtype: 'Form',
        BBox: [0, 0, 200, 30],
        Resources: { Font: { F: font.ref } },
      });
      page.node.addAnnot(
        file.context.register(
          file.context.obj({ Subtype: 'Stamp', Rect: [100, 400, 300, 430], AP: { N: file.context.register(look) } }),
        ),
      );
      for (const [y, value] of [
        [300, 'Project Falcon'],
        [200, 'Harmless'],
      ]) {
        const field = file.getForm().createTextField(`f${y}`);
        field.setText(value);
        field.addToPage(page, { x: 100, y, width: 200, height: 24, borderWidth: 0 });
      }
    });
    const { images } = await converted(source, { outputs: ['images'], annotations: falcon });
    expect((await readByOcr(images[0])).match(/ordinary|falcon|project|harmless/gi)).toEqual(['ordinary', 'Harmless']);
  });

  test('in pdf has nothing of its source: no attachment, script, link or bookmark', async () => {
    const source = await onPage(async (page, file) => {
      await file.attach(Buffer.from('Project Falcon'), 'a.txt');
      page.node.set(PDFName.of('PieceInfo'), PDFString.of('Project Falcon'));
    });
    const { pdf: made } = await converted(source, { outputs: ['pdf'], annotations: falcon });
    expect([await holds(source, 'Falcon'), await holds(made, 'Falcon')]).toEqual([true, false]);
    expect(await lettersOf(made)).toEqual(['Anordinarylineoftext']);
  });

  test('is drawn without a pattern of tiles, which a plain grey is not', async () => {
    const filled = (paint) =>
      onPage((page, { context }, font) => {
        const tile = { PatternType: 1, PaintType: 1, TilingType: 1, BBox: [0, 0, 150, 30], XStep: 150, YStep: 30 };
        const pattern = context.stream('BT /F 14 Tf 2 8 Td (Project Falcon) Tj ET', {
          ...tile,
          Resources: { Font: { F: font.ref } },
        });
        page.node.Resources().set(PDFName.of('Pattern'), context.obj({ P: context.register(pattern) }));
        page.node.addContentStream(context.register(context.stream(`${paint} 0 300 600 90 re f`)));
      });
    const outcome = async (paint) => {
      const { shown, codes } = await drawn(filled(paint), { annotations: falcon });
      return [shown[0].hasInk(400, 495), codes];
    };
    expect(await outcome('/Pattern cs /P scn')).toEqual([false, ['output-withheld']]);
    expect(await outcome('0.749 g')).toEqual([true, []]);
  });

  test('is drawn without its pictures and outlines, unless they are trusted', async () => {
    const source = await onPage(async (page, file) => {
      page.drawImage(await file.embedPng(await twoColours().png().toBuffer()), {
        x: 100,
        y: 400,
        width: 40,
        height: 20,
      });
      page.drawSvgPath('M0 0 L6 -14 L12 0 Z', { x: 300, y: 300, color: { type: 'Grayscale', gray: 0 } });
      page.drawRectangle({ x: 100, y: 100, width: 200, height: 1 });
    });
    const inkOf = ({ shown: [page] }) => [page.hasInk(372, 392), page.hasInk(475, 493), page.hasInk(689, 694)];
    const checked = await drawn(source, { annotations: falcon });
    expect([checked.status, checked.codes, inkOf(checked)]).toEqual([
      'partial',
      ['output-withheld'],
      [false, false, true],
    ]);
    expect(inkOf(await drawn(source, { annotations: falcon, redaction: { pictures: 'trust' } }))).toEqual([
      true,
      true,
      true,
    ]);
  });
});

describe('a scan', () => {
  const scan = async () =>
    (await scanned(pdf([['The budget of Project Falcon is final.', 'Nothing else has changed since then.']])))[0];
  const outputs = ['text', 'html', 'thumbnail', 'images', 'pdf'];

  test('without OCR is withheld, with the reason, as a PDF and as an image', async () => {
    const png = await scan();
    for (const source of [png, await pdfOfScans([png])]) {
      const { status, files, warnings } = await converted(source, { outputs, annotations: falcon });
      expect([status, files.map(({ output }) => output)]).toEqual(['partial', ['text', 'html']]);
      expect(warnings).toContainEqual({
        code: 'output-withheld',
        message: expect.stringContaining('Set the option ocr'),
        pages: [1],
      });
    }
  });

  test('with OCR is redacted, although it lies askew', async () => {
    const askew = await sharp(await scan())
      .rotate(2, { background: 'white' })
      .png()
      .toBuffer();
    const { text, pdf: made } = await converted(pdfOfScans([askew]), {
      outputs: ['text', 'pdf'],
      ocr: 'auto',
      annotations: falcon,
    });
    expect(text).toMatch(/^The budget of █+ is final/);
    expect((await lettersOf(made))[0]).toMatch(/^Thebudgetof█+isfinal/);
    expect((await readByOcr(made)).match(/budget|project|falcon|changed/gi)).toEqual(['budget', 'changed']);
  });

  test('in a document is withheld without OCR, and a drawing always', async () => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg"><text>Project Falcon</text></svg>';
    const page = (bytes, type) =>
      `<p>Text</p><img src="data:image/${type};base64,${Buffer.from(bytes).toString('base64')}">`;
    for (const [html, options] of [
      [page(await pictureOf('Project Falcon'), 'png'), {}],
      [page(svg, 'svg+xml'), { redaction: { pictures: 'trust' } }],
    ]) {
      const { resources, codes } = await redacted(html, falcon, { name: 'a.html', ...options });
      expect([resources, codes]).toEqual([[], ['output-withheld']]);
    }
  });
});
