// What a PDF holds beside plain text, and the warnings about what it does not say.

import { PDFHexString, PDFName } from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { converted, nodesOf, runWith } from '../../../../fixtures/converted.js';
import { pixelsOf } from '../../../../fixtures/images.js';
import { PROSE, typeset } from '../../../../fixtures/typeset.js';

const plain = (pen) => pen.text(72, 200, 'Plain');

describe('invisible text', () => {
  const file = () => typeset((pen) => [plain(pen), pen.text(72, 300, 'Unseen', { state: '3 Tr' })]);

  test('is extracted and marked, and faint in HTML', async () => {
    const result = await converted(file(), { hiddenText: { opacity: 20 } });
    expect([result.text, runWith(result, 'Unseen').style.hidden]).toEqual(['Plain\n\nUnseen\n', true]);
    expect(result.html).toMatch(/\.hidden \{ opacity: 0\.2; \}.*<span class="hidden">Unseen/s);
    expect(result.html).not.toContain('<input');
  });

  test('has a toggle if one is named, and only where there is any', async () => {
    const options = { hiddenText: { toggle: 'Show "OCR"' } };
    expect((await converted(file(), options)).html).toContain(
      '<input type="checkbox" aria-label="Show &quot;OCR&quot;" checked="">',
    );
    expect(
      (
        await converted(
          typeset((pen) => pen.text(72, 200, ' class="hidden"')),
          options,
        )
      ).html,
    ).not.toContain('<input');
  });
});

test("text beyond the page's edges is left out with a warning, or kept as hidden", async () => {
  const file = () => typeset((pen) => [pen.text(590, 200, 'Runs off the edge'), pen.text(700, 300, 'Other half')]);
  expect(await converted(file())).toMatchObject({ text: 'Runs off the edge\n', codes: ['text-outside-page'] });
  const kept = await converted(file(), { pdf: { outsideText: 'keep' } });
  expect([kept.codes, runWith(kept, 'Other half').style.hidden]).toEqual([[], true]);
});

test('links keep their words, and an address that wraps is whole', async () => {
  const address = 'https://example.com/cold-store';
  const first = (pen) => {
    const link = (x, y, text, target) =>
      pen.annotate({ Subtype: 'Link', Rect: [x, 790 - y, pen.text(x, y, text), 802 - y], ...target });
    link(pen.text(72, 200, 'See '), 200, 'the next page', { Dest: [pen.document.getPage(1).ref, 'Fit'] });
    link(72, 300, 'https://example.com/cold-', { A: { S: 'URI', URI: pen.string(address) } });
    link(72, 312, 'store', { A: { S: 'URI', URI: pen.string(address) } });
    link(72, 400, 'Run', { A: { S: 'URI', URI: pen.string('javascript:run()') } });
  };
  expect((await converted(typeset([first, plain]))).markdown).toBe(
    `See [the next page](#at-page-2)\n\n<${address}>\n\nRun\n\n<a id="at-page-2"></a>\n\nPlain\n`,
  );
});

describe('pictures', () => {
  const [RED, BLUE] = [
    [255, 0, 0],
    [0, 0, 255],
  ];
  const pictureOf = async ({ markdown }) => pixelsOf(Buffer.from(/base64,([^)]*)/.exec(markdown)[1], 'base64'));

  test('are in their place, at their own resolution, and the right way up', async () => {
    const page = (pen) => [
      pen.paragraph(72, 150, PROSE),
      pen.picture(72, 200, 172, 300, [
        [RED, RED],
        [BLUE, BLUE],
      ]),
      pen.paragraph(72, 330, PROSE),
    ];
    const result = await converted(typeset(page), { pictures: 'embed' });
    expect(result.blocks).toMatchObject([{}, { type: 'image', box: { x: 72, y: 200, width: 100, height: 100 } }, {}]);
    const { width, colourAt } = await pictureOf(result);
    expect([width, colourAt(0, 0), colourAt(0, 1)]).toEqual([2, 'f00', '00f']);
  });

  test('in JPEG are given as they are stored, unless they have a mask', async () => {
    const jpeg = await sharp({ create: { width: 70, height: 45, channels: 3, background: 'red' } })
      .jpeg()
      .toBuffer();
    const page = (pen) => {
      const image = { Subtype: 'Image', BitsPerComponent: 8 };
      const SMask = pen.stream(Uint8Array.of(0, 255), { ...image, ColorSpace: 'DeviceGray', Width: 2, Height: 1 });
      const { context } = pen.document;
      for (const [index, mask] of [{}, { SMask }].entries()) {
        const stream = context.stream(jpeg, {
          ...image,
          ColorSpace: 'DeviceRGB',
          Width: 70,
          Height: 45,
          Filter: 'DCTDecode',
          ...mask,
        });
        pen.raw(
          `q 100 0 0 50 72 ${600 - 100 * index} cm ${pen.page.node.newXObject('J', context.register(stream))} Do Q`,
        );
      }
    };
    const { markdown } = await converted(typeset(page), { pictures: 'embed' });
    expect(markdown).toContain(`![](data:image/jpeg;base64,${jpeg.toString('base64')})\n\n![](data:image/png`);
  });

  test('that were cut into strips are put together', async () => {
    const page = (pen) => {
      plain(pen);
      for (let strip = 0; strip < 10; strip++)
        pen.picture(72, 300 + 5 * strip, 172, 305 + 5 * strip, [[strip < 5 ? RED : BLUE]]);
    };
    const result = await converted(typeset(page), { pictures: 'embed' });
    expect(nodesOf(result, ({ type }) => type === 'image')).toHaveLength(1);
    const { width, height, colourAt } = await pictureOf(result);
    expect([width, height, colourAt(9, 9), colourAt(9, 90)]).toEqual([200, 100, 'f00', '00f']);
  });
});

describe('forms', () => {
  test('a button has its caption, and a list what was not chosen', async () => {
    const file = typeset(plain, (document) => {
      const [form, page] = [document.getForm(), document.getPage(0)];
      form.createButton('send').addToPage('Send it', page);
      const list = form.createOptionList('Fruit');
      list.addOptions(['Pear', 'Plum']);
      list.select('Plum');
      list.addToPage(page);
    });
    expect((await converted(file)).text).toBe('Plain\n\nsend: Send it\nFruit: Plum\n\nFruit, not chosen: Pear\n');
  });

  test('an XFA form gives its labels and values, which its pages do not show', async () => {
    const xfa = `<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/">
      <template xmlns="http://www.xfa.org/schema/xfa-template/3.3/"><subform name="order">
        <draw><value><text>Order form</text></value></draw>
        <field name="city"><caption><value><text>Your city:</text></value></caption></field>
      </subform></template>
      <xfa:datasets xmlns:xfa="http://www.xfa.org/schema/xfa-data/1.0/"><xfa:data>
        <order><city>Zürich</city><crates>12</crates></order>
      </xfa:data></xfa:datasets></xdp:xdp>`;
    const page = (pen) => {
      pen.text(72, 200, 'Please wait 12 s');
      pen.document.catalog.set(PDFName.of('AcroForm'), pen.object({ Fields: [], XFA: pen.stream(Buffer.from(xfa)) }));
    };
    expect((await converted(typeset(page))).text).toBe(
      'Please wait 12 s\n\nOrder form\n\nYour city: Zürich\n\ncrates: 12\n',
    );
    expect(await converted(typeset([page, plain]), { pages: '1' })).toMatchObject({
      status: 'partial',
      codes: ['pages-left-out', 'skipped-content'],
    });
  });
});

test("a portfolio's members are children", async () => {
  const file = typeset(plain, async (document) => {
    document.catalog.set(PDFName.of('Collection'), document.context.obj({ Type: 'Collection' }));
    for (const name of ['a.txt', 'ü.txt']) await document.attach(new TextEncoder().encode(`in ${name}`), name);
  });
  expect((await converted(file)).contents).toEqual([
    ['a.txt', 'in a.txt'],
    ['ü.txt', 'in ü.txt'],
  ]);
});

test('XMP fills what the information dictionary lacks, and custom keys take their declared types', async () => {
  const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:case="urn:example:case" case:Court="North">
      <dc:title><rdf:Alt><rdf:li>Old title</rdf:li></rdf:Alt></dc:title>
      <dc:creator><rdf:Seq><rdf:li>Records</rdf:li></rdf:Seq></dc:creator>
    </rdf:Description></rdf:RDF></x:xmpmeta>`;
  const page = (pen) => {
    plain(pen);
    pen.document.setTitle('Title');
    pen.document.catalog.set(
      PDFName.of('Metadata'),
      pen.stream(Buffer.from(xmp), { Type: 'Metadata', Subtype: 'XML' }),
    );
    for (const [key, value] of Object.entries({ Crates: '12', Due: 'D:20240301103000Z', Weight: 'heavy', Code: '007' }))
      pen.document.getInfoDict().set(PDFName.of(key), PDFHexString.fromText(value));
  };
  const propertyTypes = { Crates: 'integer', Due: 'date', Weight: 'number', Absent: 'boolean' };
  const { metadata, warnings } = await converted(typeset(page), { pdf: { propertyTypes } });
  expect(metadata).toMatchObject({
    title: 'Title',
    author: 'Records',
    customTypes: { Crates: 'integer', Due: 'date' },
  });
  expect(metadata.custom).toEqual({
    'case:Court': 'North',
    Crates: 12,
    Due: '2024-03-01T10:30:00Z',
    Weight: 'heavy',
    Code: '007',
  });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('Weight is not of the type number') }]);
});

describe('fonts', () => {
  const inFont = (dictionary, shown) => (pen) => {
    pen.font('F', typeof dictionary === 'function' ? dictionary(pen) : dictionary);
    pen.raw(`BT /F 12 Tf 72 600 Td ${shown} Tj ET`);
  };
  const type3 = (names) => (pen) => ({
    Subtype: 'Type3',
    FontBBox: [0, 0, 500, 700],
    FontMatrix: [0.001, 0, 0, 0.001, 0, 0],
    FirstChar: 1,
    LastChar: names.length,
    Widths: names.map(() => 500),
    Encoding: { Differences: [1, ...names] },
    CharProcs: Object.fromEntries(names.map((name) => [name, pen.stream('500 0 0 0 450 700 d1 0 0 450 700 re f')])),
  });

  test('one that is not in the file is named, in a warning and in requestedFonts', async () => {
    expect(
      await converted(
        typeset(inFont({ Subtype: 'TrueType', BaseFont: 'Garamond', Encoding: 'WinAnsiEncoding' }, '(Pear)')),
      ),
    ).toMatchObject({
      status: 'ok',
      text: 'Pear\n',
      warnings: [{ code: 'missing-font', message: expect.stringContaining('Garamond'), pages: [1] }],
      requestedFonts: [{ name: 'Garamond', embedded: false }],
    });
  });

  test('a Type 3 font is read by the names of its glyphs, with warnings', async () => {
    expect(await converted(typeset(inFont(type3(['o', 'k']), '<0102>')))).toMatchObject({
      text: 'ok\n',
      codes: ['no-unicode-map', 'type3-font'],
    });
  });

  test('glyphs with no characters are a loss', async () => {
    const { status, text, codes } = await converted(typeset(inFont(type3(['leaf', 'twig']), '<0102>')));
    expect([status, text, codes]).toEqual(['partial', '\ufffd\ufffd\n', ['no-unicode-map', 'type3-font']]);
  });

  test('a ligature is known by its name, though its number is that of a line break', async () => {
    const page = (pen) => {
      pen.font('F', type3([...'abcdefghi', 'T_h'])(pen));
      const x = pen.text(72, 192, 'It rained. ');
      pen.raw(`BT /F 10 Tf ${x} 600 Td <0a> Tj ET`);
      pen.text(x + 5, 192, 'e river rose.');
    };
    expect(await converted(typeset(page))).toMatchObject({ status: 'ok', text: 'It rained. The river rose.\n' });
  });

  test('the hook of an f does not swallow the space after it', async () => {
    const page = (pen) =>
      pen.text(pen.text(72, 200, 'of', { font: 'italic' }) + 2.2, 200, 'course', { font: 'italic' });
    expect((await converted(typeset(page))).text).toBe('of course\n');
  });
});

test('no word is lost or doubled, wherever words and rules are strewn', async () => {
  let seed = 20;
  const random = (below) => {
    seed = (seed * 16807) % 2147483647;
    return seed % below;
  };
  const words = [];
  const page = (pen) => {
    const places = new Set(Array.from({ length: 20 + random(400) }, () => random(8 * 50)));
    for (const place of places) {
      words.push(`w${words.length}x`);
      const type = {
        size: [7, 10, 10, 13][random(4)],
        font: ['roman', 'roman', 'bold', 'mono'][random(4)],
        angle: random(40) ? 0 : 180,
      };
      pen.text(60 + (place % 8) * 64, 40 + 14 * Math.floor(place / 8), words.at(-1), type);
    }
    for (let count = random(6); count > 0; count--) {
      const [xs, ys] = [
        [64, 56, 8],
        [14, 43, 50],
      ].map(([step, start, most]) => [0, 1, 2, 3].map(() => start + step * random(most)).sort((a, b) => a - b));
      if (random(3)) pen.grid(xs, ys);
      else pen.fill(xs[0], ys[0], xs[1], ys[1]);
    }
  };
  const { text } = await converted(typeset(new Array(40).fill(page)), { outputs: ['text'] });
  expect(text.match(/w\d+x/g).sort()).toEqual(words.sort());
});
