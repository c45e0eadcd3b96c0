import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { converted, nodesOf, runWith } from '../../../../fixtures/converted.js';
import { projectPath } from '../../../../fixtures/folders.js';
import { PROSE, typeset } from '../../../../fixtures/typeset.js';

const saved = (name) => readFileSync(projectPath(`test/fixtures/files/pdf/${name}`));
const markdownOf = async (page, options) => (await converted(typeset(page), options)).markdown.replaceAll(PROSE, '…');

describe('headings', () => {
  test('have their levels by size, weight and number', async () => {
    const page = (pen) => {
      const titles = [
        ['The orchard', 20],
        ['1 Soil', 14],
        ['1.1 Drains', 10],
        ['2 Trees', 14],
      ];
      titles.reduce((y, [title, size]) => {
        pen.text(72, y, title, { font: 'bold', size });
        return pen.paragraph(72, y + 20, PROSE) + 30;
      }, 140);
    };
    expect(await markdownOf(page)).toBe(
      '# The orchard\n\n…\n\n## 1 Soil\n\n…\n\n### 1.1 Drains\n\n…\n\n## 2 Trees\n\n…\n',
    );
  });

  test.each([
    ['a caption', 'Table 2. Yields by year', 'caption'],
    ['a sentence', 'Do not prune in a frost.', undefined],
    ['a date', 'June 2023', undefined],
  ])('%s in bold is none', async (_, text, role) => {
    const { blocks } = await converted(
      typeset((pen) => {
        pen.text(72, pen.paragraph(72, 150, PROSE) + 12, text, { font: 'bold' });
        pen.paragraph(72, 220, PROSE);
      }),
    );
    expect([blocks[1].type, blocks[1].role]).toEqual(['paragraph', role]);
  });
});

test('lists keep their labels and their nesting, and drawn bullets count', async () => {
  const page = (pen) => {
    const items = [
      [72, '1.', 'Prune'],
      [90, '•', 'north field'],
      [90, '•', 'espaliers'],
      [72, '2.', 'Mend'],
    ];
    for (const [index, [x, label, text]] of items.entries()) {
      pen.text(x, 150 + 12 * index, label);
      pen.text(x + 18, 150 + 12 * index, text);
    }
    pen.paragraph(72, 220, PROSE);
    for (const y of [280, 292]) pen.fill(80, y - 5, 83, y - 2, '0 0 0');
    pen.lines(90, 280, ['Gloves', 'Ladders']);
  };
  expect(await markdownOf(page)).toBe(
    '1. Prune\n   - north field\n   - espaliers\n2. Mend\n\n…\n\n- Gloves\n- Ladders\n',
  );
});

test('a footnote is tied to its mark, and a power is not', async () => {
  const page = (pen) => {
    const y = pen.paragraph(72, 150, PROSE) + 12;
    pen.text(pen.text(72, y, 'Windfalls were left.'), y - 4, '2', { size: 6 });
    pen.text(pen.text(72, y + 24, 'The plot has 40 m'), y + 20, '2', { size: 6 });
    pen.text(72, 700, '2 They were not counted.', { size: 8 });
  };
  expect(await markdownOf(page)).toBe(
    '…\n\nWindfalls were left.[^2]\n\nThe plot has 40 m<sup>2</sup>\n\n[^2]: They were not counted.\n',
  );
});

test('a listing keeps its indents, its gaps and its blank lines', async () => {
  const page = (pen) => {
    pen.paragraph(72, 150, PROSE);
    pen.lines(
      72,
      210,
      ['if (ripe) {', '  pick();    // now', '  wash();    // then', '  mill();    // last', '', '}'],
      { font: 'mono' },
    );
  };
  expect(await markdownOf(page)).toBe(
    '…\n\n```\nif (ripe) {\n  pick();    // now\n  wash();    // then\n  mill();    // last\n\n}\n```\n',
  );
});

test('an underscore that is drawn is part of its word', async () => {
  const page = (pen) => {
    const x = pen.text(72, 200, 'Call cold');
    pen.rule(x + 0.6, 200, x + 3.6);
    pen.text(x + 3.6, 200, 'store now.');
  };
  expect((await converted(typeset(page))).text).toBe('Call cold_store now.\n');
});

test("a chart's labels are one block, and neither a table nor headings", async () => {
  const page = (pen) => {
    pen.paragraph(72, 150, PROSE);
    for (const [index, year] of ['2021', '2022', '2023'].entries()) {
      pen.fill(100 + 40 * index, 300 - 20 * index, 125 + 40 * index, 380);
      pen.text(102 + 40 * index, 392, year, { size: 8 });
      pen.text(106 + 40 * index, 350, `${index + 4}0`, { size: 8 });
    }
  };
  const { blocks, text } = await converted(typeset(page));
  expect([blocks[1].role, text.slice(blocks[1].start)]).toEqual(['figure', '40\t50\t60\n2021\t2022\t2023\n']);
});

describe('tables', () => {
  const rows = [
    ['Fruit', 'Crates', 'Change'],
    ['Apples', '1,240', '+12%'],
    ['Pears', '610', '-3%'],
    ['Quinces', '85', ''],
  ];
  const pipes =
    '| Fruit | Crates | Change |\n| --- | --- | --- |\n| Apples | 1,240 | +12% |\n| Pears | 610 | -3% |\n| Quinces | 85 |  |';
  const [xs, ys] = [
    [72, 172, 272, 372],
    [200, 218, 236, 254, 272],
  ];
  const between = (draw) => (pen) => {
    pen.paragraph(72, 150, PROSE);
    draw(pen);
    pen.paragraph(72, 400, PROSE);
  };

  test.each([
    ['a grid', (pen) => pen.grid(xs, ys)],
    ['three rules', (pen) => [200, 218, 272].map((y) => pen.rule(72, y, 372))],
    ['shaded rows', (pen) => [200, 236].map((y) => pen.fill(72, y, 372, y + 18))],
    ['a shaded header', (pen) => xs.slice(0, 3).map((x) => pen.fill(x, 200, x + 100, 218))],
    ['no rules', () => {}],
  ])('with %s', async (_, decorate) => {
    const page = between((pen) => {
      decorate(pen);
      pen.rows([76, 176, 276], 213, rows);
    });
    expect(await markdownOf(page)).toBe(`…\n\n${pipes}\n\n…\n`);
  });

  test('a missing rule makes a span', async () => {
    const page = between((pen) => {
      pen.grid([72, 372], [200, 236, 254]);
      pen.rule(172, 200, 172, 254);
      pen.rule(172, 218, 372);
      pen.rule(272, 218, 272, 254);
      pen.rows([76, 176, 276], 213, [
        ['Fruit', 'Crates', ''],
        ['', 'Red', 'Green'],
        ['Pears', '10', '20'],
      ]);
    });
    expect(await markdownOf(page)).toContain(
      '<tr><th rowspan="2">Fruit</th><th colspan="2">Crates</th></tr>\n<tr><th>Red</th><th>Green</th></tr>',
    );
  });

  test('a head over a group of columns spans them, with no rule down', async () => {
    const page = between((pen) => {
      for (const y of [200, 236, 272]) pen.rule(72, y, 472);
      pen.rule(172, 217, 472);
      pen.rows([76, 176, 276, 376], 213, [
        ['Fruit', 'Crates', '', ''],
        ['', 'Red', 'Green', 'Gold'],
        ['Pears', '1', '2', '3'],
        ['Plums', '4', '5', '6'],
      ]);
    });
    expect(await markdownOf(page)).toContain('<th rowspan="2">Fruit</th><th colspan="3">Crates</th>');
  });

  test('cells wrap in a table with no rules that is painted column by column', async () => {
    const columns = [
      ['Task', 'Pruning', 'Fencing', 'Planting'],
      ['When', ['In the winter, on', 'dry days'], 'In March', ['After the last of', 'the frosts']],
      ['Who', 'Both crews', ['The north crew and', 'a contractor'], 'Everyone'],
    ];
    const page = between((pen) => {
      for (const [column, cells] of columns.entries())
        for (const [row, cell] of cells.entries())
          pen.lines(72 + 150 * column, 210 + 32 * row, [cell].flat(), { font: row ? 'roman' : 'bold' });
    });
    expect(await markdownOf(page)).toContain(
      '| Pruning | In the winter, on dry days | Both crews |\n| Fencing | In March | The north crew and a contractor |\n| Planting | After the last of the frosts | Everyone |',
    );
  });

  test('two grids of one width stay two, with the text between them', async () => {
    const page = between((pen) => {
      for (const top of [200, 300]) {
        pen.grid(xs, [top, top + 18, top + 36]);
        pen.rows([76, 176, 276], top + 13, rows.slice(0, 2));
      }
      pen.text(72, 270, 'And again.');
    });
    expect((await converted(typeset(page))).blocks.map(({ type }) => type)).toEqual([
      'paragraph',
      'table',
      'paragraph',
      'table',
      'paragraph',
    ]);
  });

  test.each([
    ['a box around text', (pen) => [pen.grid([66, 546], [200, 260]), pen.paragraph(72, 215, PROSE)]],
    ['two columns of text', (pen) => [72, 316].map((x) => pen.paragraph(x, 215, PROSE, { width: 224 }))],
    [
      'a table of contents',
      (pen) =>
        pen.rows(
          [72, 500],
          215,
          [
            ['Soil', '1'],
            ['Trees', '7'],
            ['Harvest', '19'],
          ],
          { header: 'roman' },
        ),
    ],
  ])('%s is none', async (_, draw) => {
    expect(nodesOf(await converted(typeset(between(draw))), ({ type }) => type === 'table')).toEqual([]);
  });
});

describe('order', () => {
  const columns = (pen) => {
    for (const [x, name] of [
      [316, 'Right'],
      [72, 'Left'],
    ])
      pen.paragraph(x, 200, `${name}: ${PROSE}`, { width: 224 });
    pen.text(72, 160, 'Title', { size: 18 });
  };

  test.each([
    ['auto', 'Title Left Right'],
    ['ltr', 'Title Left Right'],
    ['rtl', 'Title Right Left'],
    ['raw', 'Right Left Title'],
  ])('%s', async (order, expected) => {
    const { text } = await converted(typeset(columns), { pdf: { order } });
    expect(text.match(/Title|Left|Right/g).join(' ')).toBe(expected);
  });

  test('Hebrew and Arabic come out as they were typed', async () => {
    const typed = [
      ...saved('scripts.fodt')
        .toString()
        .matchAll(/<text:p [^>]*>([^<]*)/g),
    ].map(([, text]) => text);
    const { text, blocks } = await converted(saved('scripts.pdf'));
    expect([text, blocks.map(({ direction }) => direction)]).toEqual([
      `${typed.join('\n\n')}\n`,
      ['rtl', 'rtl', undefined],
    ]);
  });

  test('vertical Japanese is read from the right, and its columns join without a space', async () => {
    const page = (pen) => {
      const CIDSystemInfo = { Registry: pen.string('Adobe'), Ordering: pen.string('Japan1'), Supplement: 2 };
      const inner = { Type: 'Font', Subtype: 'CIDFontType0', BaseFont: 'Mincho', CIDSystemInfo };
      pen.font('V', { Subtype: 'Type0', BaseFont: 'Mincho', Encoding: 'UniJIS-UCS2-V', DescendantFonts: [inner] });
      const hex = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');
      pen.raw(`BT /V 12 Tf 482 700 Td <${hex('面にあります')}> Tj 18 0 Td <${hex('果樹園は南の斜')}> Tj ET`);
    };
    expect((await converted(typeset(page))).text).toBe('果樹園は南の斜面にあります\n');
  });

  test.each([
    ['in-place', /^….*Draft.*…\n$/s],
    ['page-end', /^…\n\n…\n\nDraft copy\n$/],
  ])('rotated text: %s', async (rotatedText, expected) => {
    const page = (pen) => {
      for (const y of [150, 400]) pen.paragraph(72, y, PROSE);
      pen.text(200, 320, 'Draft copy', { angle: 45 });
    };
    expect(await markdownOf(page, { pdf: { rotatedText } })).toMatch(expected);
  });

  test('a page whose text all lies on its side is laid out as if it were upright', async () => {
    const page = (pen) => {
      pen.raw('0 1 -1 0 792 0 cm');
      pen.rows([76, 176, 276], 413, [
        ['Fruit', 'Red', 'Green'],
        ['Pears', '1', '2'],
        ['Plums', '3', '4'],
      ]);
    };
    expect(await markdownOf(page)).toBe(
      '| Fruit | Red | Green |\n| --- | --- | --- |\n| Pears | 1 | 2 |\n| Plums | 3 | 4 |\n',
    );
  });
});

test.each([
  ['join', 'more efficient in a three-week trial'],
  ['keep', 'more effi-cient in a three-week trial'],
  ['remove', 'more efficient in a threeweek trial'],
])('hyphens: %s', async (hyphens, expected) => {
  const page = (pen) => pen.lines(72, 150, ['We made the press more effi-', 'cient in a three-', 'week trial.']);
  expect((await converted(typeset(page), { pdf: { hyphens } })).text).toContain(expected);
});

describe('tags', () => {
  test('give headings, lists, spans, notes and descriptions, and what they leave out runs in the margins', async () => {
    const result = await converted(saved('tagged.pdf'));
    for (const part of [
      '3. Fill\n   - (a) Fold',
      '<th rowspan="2">Tall</th><th colspan="2">Wide</th>',
      '![A red apple](',
      '[^1]: In cold water.',
    ])
      expect(result.markdown).toContain(part);
    expect(nodesOf(result, ({ type }) => type === 'heading').map(({ level }) => level)).toEqual([1, 2]);
    expect(
      runWith({ blocks: result.blocks.filter(({ type }) => type === 'footer') }, 'Foot of the page'),
    ).toBeDefined();
  });

  /** Gives each line a tag of its own. */
  const tagged = (lines, order, type) => (pen) => {
    for (const [index, line] of lines.entries()) {
      pen.raw(`/P <</MCID ${index}>> BDC`);
      pen.text(72, 200 + 12 * index, line);
      pen.raw('EMC');
    }
    pen.tag(order.map((mark) => ({ type: type(mark), mark })));
  };

  test('decide the order, and what is a heading', async () => {
    const page = tagged(['Read second.', 'Read first'], [1, 0], (mark) => (mark ? 'H3' : 'P'));
    expect(await markdownOf(page)).toBe('### Read first\n\nRead second.\n');
  });

  test('are not believed where each line is a paragraph', async () => {
    const lines = [
      'The trees on the slope come into',
      'leaf a week before those that are',
      'down in the valley by the river and',
      'the old mill.',
    ];
    expect(await markdownOf(tagged(lines, [0, 1, 2, 3], () => 'P'))).toBe(`${lines.join(' ')}\n`);
  });
});

test('every block has its page and a box that lies on it', async () => {
  const { blocks } = await converted(saved('tagged.pdf'));
  const all = nodesOf({ blocks }, ({ type }) => type);
  expect(all.length).toBeGreaterThan(20);
  for (const { page, box } of all) {
    expect([1, 2]).toContain(page);
    expect(
      Math.min(box.x, box.y, box.width, box.height, 421 - box.x - box.width, 596 - box.y - box.height),
    ).toBeGreaterThanOrEqual(0);
  }
});
