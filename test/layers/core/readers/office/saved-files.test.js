// One document of each kind, saved by LibreOffice in every format that it writes, must come out the same.
import { describe, expect, test } from 'vitest';
import { converted, nodesOf, paragraphWith, runWith } from '../../../../fixtures/converted.js';
import { officeFile } from '../../../../fixtures/folders.js';

const withoutDescriptions = (markdown) => markdown.replace('![A red apple]', '![]');
const ALARM = { font: 'Georgia', size: 14, color: '#c00000', bold: true };

const MANUAL = `Top of the page

# 1 Pressing

Wash the fruit[^1] and mill it[^i]\\: яблоки, 苹果.

**Mind your fingers**

See [the maker](https://example.com/press) or [the yields](#at-yields).

## 1.1 Steps

3. Fill
   - (a) Fold
   - (b) Stack

Wait an hour.

4. Turn

- Slowly

<a id="at-yields"></a>

Yields follow.

<table>
<tr><td rowspan="2">Tall</td><td colspan="2">Wide</td></tr>
<tr><td><table>
<tr><td>In</td><td>Side</td></tr></table></td><td>Last</td></tr></table>

Beside a box.

Boxed once

![](pictures/1.png)

Juice is $\\frac{x^{2}}{\\sqrt{y}}$ litres.

[^1]: In cold water.

[^i]: Coarsely.

> Legal: Check this.

Foot of the page
`;

describe.each(['docx', 'doc', 'rtf', 'odt', 'fodt'])('a text as %s', (format) => {
  const read = () => converted(officeFile(`manual.${format}`));

  test('keeps its structure', async () => {
    const result = await read();
    expect(result).toMatchObject({ status: 'ok', format: { id: format }, codes: ['equations'], members: [] });
    expect(withoutDescriptions(result.markdown)).toBe(MANUAL);
    expect(result.text).toContain('Juice is (x^2)/(√y) litres.');
  });

  test('keeps its look', async () => {
    const result = await read();
    expect(paragraphWith(result, 'Mind')).toMatchObject({ align: 'center', runs: [{ style: ALARM }] });
    expect(runWith(result, 'Wait').style).toEqual({ font: 'Arial', size: 11 });
    expect(nodesOf(result, (node) => node.rowSpan)).toMatchObject([{ background: '#ffff00' }]);
    expect(nodesOf(result, (node) => node.type === 'image')).toMatchObject([
      { picture: { width: expect.closeTo(36, 0) } },
    ]);
    expect(result.html).toContain(
      `<p style="text-align:center;font-family:'Georgia',serif;font-size:14pt;color:#c00000">`,
    );
    expect(Number.parseFloat(result.pages[0].w)).toBeCloseTo(420, 0);
  });
});

describe.each(['xlsx', 'xls', 'ods', 'fods'])('a workbook as %s', (format) => {
  const read = () => converted(officeFile(`ledger.${format}`));

  test('has its values as displayed, and all that lies around them', async () => {
    const result = await read();
    expect(result).toMatchObject({
      status: 'ok',
      format: { id: format },
      warnings: [],
      resources: [{ mediaType: 'image/png' }],
    });
    expect(result.text.split('\n\n')).toEqual([
      'Sales',
      'Top of Sales',
      'Autumn 苹果\n2026-10-05\t1,234.50\t25%\t2,469.00\nTucked\t\t\taway\nMaker',
      'Boxed once',
      '[B2] Legal: Check this.',
      'Foot of the page',
      'Secret',
      'Recipe\n',
    ]);
    expect(runWith(result, 'Maker').link).toBe('https://example.com/press');
  });

  test('marks what is merged and what is hidden', async () => {
    const result = await read();
    const [{ rows, columns }] = nodesOf(result, (node) => node.type === 'table');
    expect(result.pages.map(({ type, name, hidden }) => [type, name, hidden])).toEqual([
      ['sheet', 'Sales', undefined],
      ['sheet', 'Secret', true],
    ]);
    expect(rows.map(({ cells, hidden, header }) => [cells[0].row, hidden, header])).toEqual(
      [0, 1, 2, 8].map((row) => [row, row === 2 || undefined, undefined]),
    );
    expect(columns.filter(({ hidden }) => hidden)).toMatchObject([{ column: 2 }]);
    expect(rows[0].cells).toMatchObject([{ columnSpan: 2, background: '#ffff00', blocks: [{ align: 'center' }] }]);
    expect(runWith(result, 'Autumn').style).toMatchObject({ bold: true, color: '#ff0000' });
    expect(result.html).toMatch(/<td class="hidden"[^>]*>25%.*<tr class="hidden">.*class="sheet hidden"/s);
  });
});

const TALK = `# Harvest

- Pick 苹果
  - a) Early
  - b) Late

**Grouped**

[Maker](https://example.com/press)

![](pictures/1.png)

From the master

> Speak slowly.

> Legal: Check this.

***

<!-- hidden slide -->

<table>
<tr><td colspan="2">Wide</td></tr>
<tr><td>Left</td><td>Right</td></tr></table>

From the master
`;

describe.each(['pptx', 'ppt', 'odp', 'fodp'])('a presentation as %s', (format) => {
  const read = () => converted(officeFile(`talk.${format}`));

  test('has its slides, each with its title first', async () => {
    const result = await read();
    expect(result).toMatchObject({ status: 'ok', format: { id: format }, warnings: [] });
    expect(withoutDescriptions(result.markdown)).toBe(TALK);
    expect(result.pages).toMatchObject([{ type: 'slide', name: 'Harvest', w: '720pt' }, { hidden: true }]);
  });

  test('gives a shape in a group its place on the slide', async () => {
    const box = { x: 396, y: 90, width: expect.closeTo(216, 0), height: expect.closeTo(36, 0) };
    expect(paragraphWith(await read(), 'Grouped')).toMatchObject({ page: 1, box, runs: [{ style: ALARM }] });
  });
});

const FILES = Object.entries({
  manual: 'docx doc rtf odt fodt',
  ledger: 'xlsx xls ods fods',
  talk: 'pptx ppt odp fodp',
}).flatMap(([name, formats]) => formats.split(' ').map((format) => `${name}.${format}`));

test.each(FILES)('%s has its properties, with their types', async (name) => {
  expect((await converted(officeFile(name))).metadata).toMatchObject({
    title: expect.stringMatching(/^(Press manual|Cellar ledger|Harvest talk)$/),
    subject: 'Cider',
    description: 'For the tests',
    author: 'Docmill samples',
    keywords: ['apples'],
    created: expect.stringMatching(/^2026-01-15T09:30:00Z?$/),
    custom: { Approved: true, Barrels: 12.5, Due: expect.stringMatching(/^2026-02-01/), Grower: 'Żółć' },
    customTypes: { Approved: 'boolean', Barrels: 'number', Due: 'date', Grower: 'text' },
  });
});

test.each(FILES.filter((name) => !/\.(doc|xls|ppt)$/.test(name)))("%s has its picture's description", async (name) => {
  expect((await converted(officeFile(name))).markdown).toContain('![A red apple](pictures/1.png)');
});
