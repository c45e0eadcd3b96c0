import officeCrypto from 'officecrypto-tool';
import { describe, expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { converted } from '../../../../fixtures/converted.js';
import { docx, docxEntries, p, run, wordPart } from '../../../../fixtures/docx.js';
import { sample } from '../../../../fixtures/folders.js';
import { flat, part } from '../../../../fixtures/package.js';

const read = (...args) => converted(docx(...args));
const style = (id, name, content = '') =>
  `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/>${content}</w:style>`;
const styled = (text, id) => p(text, `<w:pStyle w:val="${id}"/>`);

test('a document saved by LibreOffice keeps its structure and its properties', async () => {
  const { markdown, metadata, pages, resources, status } = await converted(sample('orchard-report.docx'));
  expect(status).toBe('ok');
  for (const expected of [
    '# Orchard report\n\nThe autumn harvest came in **three weeks early** and',
    'it.[^1] The full figures are in the [harvest ledger](https://example.com/ledger).',
    '| --- | --- | --- |\n| Apples | 1,240 | +12% |',
    '![Crates sold in each month](pictures/1.png)',
    '1. Prune the old trees.\n   - a) North field first\n   - b) Then the espaliers\n2. Mend the *east* fence.',
    '<td rowspan="2">January</td>',
    '<td colspan="2">Planting, all day</td>',
    '[^1]: Windfalls are not counted.',
  ]) {
    expect(markdown).toContain(expected);
  }
  expect(metadata).toMatchObject({
    title: 'Orchard report',
    author: 'Docmill samples',
    created: '2026-01-15T09:30:00Z',
    custom: { Approved: true },
  });
  expect(pages).toMatchObject([{ type: 'page', w: '595.3pt', h: '841.9pt' }]);
  expect(resources).toEqual([{ url: 'pictures/1.png', mediaType: 'image/png', bytes: sample('harvest.png') }]);
});

test('a heading is known by its outline level, inherited or not, whatever its style is called', async () => {
  const styles = wordPart(
    'styles',
    style('Kapitel', 'Kapitel', '<w:pPr><w:outlineLvl w:val="1"/></w:pPr><w:rPr><w:b/></w:rPr>') +
      style('Own', 'Own', '<w:basedOn w:val="Kapitel"/>') +
      style('Plain', 'Plain', '<w:basedOn w:val="Plain"/><w:pPr><w:outlineLvl w:val="9"/></w:pPr>'),
  );
  const { markdown } = await read(styled('A', 'Own') + styled('B', 'Plain') + styled('C', 'Heading3'), [styles]);
  expect(markdown).toBe('## A\n\nB\n\n### C\n');
});

test('paragraphs in a quotation or code style join into one block', async () => {
  const styles = wordPart('styles', style('Q', 'Quote') + style('C', 'HTML Preformatted'));
  const { markdown } = await read(
    styled('a', 'Q') + styled('b', 'Q') + styled('if x:', 'C') + styled('', 'C') + styled('  y', 'C'),
    [styles],
  );
  expect(markdown).toBe('> a\n>\n> b\n\n```\nif x:\n\n  y\n```\n');
});

test('runs that look alike are joined, and a toggle can be turned off', async () => {
  const { blocks } = await read(
    p(
      run('Bo', '<w:b/>') +
        run('ld', '<w:b w:val="1"/>') +
        run(' not', '<w:b w:val="false"/>') +
        run(' unseen', '<w:vanish/>'),
    ),
  );
  expect(blocks[0].runs.map((one) => [one.text, one.style])).toEqual([
    ['Bold', { bold: true }],
    [' not', undefined],
    [' unseen', { hidden: true }],
  ]);
});

describe('lists', () => {
  const level = (index, format, text, start = 1) =>
    `<w:lvl w:ilvl="${index}"><w:start w:val="${start}"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
  const instance = (id, definition, content = '') =>
    `<w:num w:numId="${id}"><w:abstractNumId w:val="${definition}"/>${content}</w:num>`;
  const numbering = wordPart(
    'numbering',
    `<w:abstractNum w:abstractNumId="0">${level(0, 'decimal', '%1.')}${level(1, 'lowerLetter', '%1.%2)')}</w:abstractNum>
     <w:abstractNum w:abstractNumId="1">${level(0, 'upperRoman', 'Part %1', 4)}${level(1, 'bullet', '\uf0b7')}</w:abstractNum>
     ${instance(1, 0)}${instance(2, 1)}${instance(3, 0, '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>')}`,
  );
  const item = (text, id, index = 0, more = '') =>
    p(text, `<w:numPr><w:ilvl w:val="${index}"/><w:numId w:val="${id}"/></w:numPr>${more}`);
  const textOf = async (...paragraphs) => (await read(paragraphs.join(''), [numbering])).text;

  test('an inner level starts again under each outer item', async () => {
    expect(await textOf(item('A', 1), item('B', 1, 1), item('C', 1, 1), item('D', 1), item('E', 1, 1))).toBe(
      '1. A\n  1.a) B\n  1.b) C\n2. D\n  2.a) E\n',
    );
  });

  test('numbering goes on after an interruption, and starts again where it is told to', async () => {
    expect(await textOf(item('A', 1), p('Aside'), item('B', 1), item('C', 3), item('D', 3))).toBe(
      '1. A\n\nAside\n\n2. B\n\n1. C\n2. D\n',
    );
  });

  test('a numbered heading keeps its label, and a symbol becomes a bullet', async () => {
    const { markdown } = await read(
      item('Terms', 2, 0, '<w:outlineLvl w:val="0"/>') + item('point', 2, 1) + item('none', 0),
      [numbering],
    );
    expect(markdown).toBe('# Part IV Terms\n\n- point\n\nnone\n');
  });
});

test('merged cells become spans, and a nested table stays in its cell', async () => {
  const cell = (content, properties = '') => `<w:tc><w:tcPr>${properties}</w:tcPr>${content}</w:tc>`;
  const table = (...rows) => `<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join('')}</w:tbl>`;
  const { blocks } = await read(
    table(
      cell(p('tall'), '<w:vMerge w:val="restart"/>') + cell(p('wide'), '<w:gridSpan w:val="2"/>'),
      cell('<w:p/>', '<w:vMerge/>') + cell(table(cell(p('inner')))) + cell('<w:p/>'),
    ),
  );
  expect(blocks[0].rows.map(({ cells }) => cells)).toMatchObject([
    [
      { column: 0, rowSpan: 2 },
      { column: 1, columnSpan: 2 },
    ],
    [
      { column: 1, blocks: [{ type: 'table' }] },
      { column: 2, blocks: [] },
    ],
  ]);
});

test('links come from relationships, bookmarks and fields, and a field shows only its result', async () => {
  const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const field = (instruction, result) =>
    `${mark('begin')}<w:r><w:instrText>${instruction}</w:instrText></w:r>${mark('separate')}${run(result)}${mark('end')}`;
  const { markdown } = await read(
    p(`<w:hyperlink r:id="site">${run('site')}</w:hyperlink>`) +
      p(field(' HYPERLINK "https://example.com/b" \\o "tip" ', 'field') + run(' page ') + field('PAGE', '7')) +
      p(`<w:hyperlink w:anchor="end">${run('down')}</w:hyperlink>`) +
      p(`<w:bookmarkStart w:name="end"/>${run('End')}`),
    [{ id: 'site', kind: 'hyperlink', target: 'https://example.com/a', external: true }],
  );
  expect(markdown).toBe(
    '[site](https://example.com/a)\n\n[field](https://example.com/b) page 7\n\n[down](#at-end)\n\n<a id="at-end"></a>\n\nEnd\n',
  );
});

test('tracked changes are accepted, a deleted paragraph mark too', async () => {
  const body =
    p(
      `${run('Keep ')}<w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins>${run('new ')}</w:ins>`,
      '<w:rPr><w:del/></w:rPr>',
    ) + p(`<w:moveFrom>${run('moved')}</w:moveFrom>${run('on')}`);
  expect((await read(body)).text).toBe('Keep new on\n');
});

test('a dropped capital is part of its word', async () => {
  expect((await read(p('O', '<w:framePr w:dropCap="drop"/>') + p('nce'))).text).toBe('Once\n');
});

test('a text box is read once, and content controls are read through', async () => {
  const box = `<w:txbxContent>${p('Boxed')}</w:txbxContent>`;
  const drawing = `<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>${box}</w:drawing></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`;
  expect((await read(`<w:sdt><w:sdtContent>${p(run('Anchor') + drawing)}</w:sdtContent></w:sdt>`)).text).toBe(
    'Anchor\n\nBoxed\n',
  );
});

test('headers, notes, comments and footers are in the text, and notes are numbered as they are met', async () => {
  const reference = (kind, id) => `<w:r><w:${kind}Reference w:id="${id}"/></w:r>`;
  const { text } = await read(
    p(run('Body') + reference('footnote', 9) + reference('endnote', 9) + reference('footnote', 2)),
    [
      wordPart('header', p('Top'), 'hdr'),
      { ...wordPart('header', p('Top'), 'hdr'), id: 'again', target: 'again.xml' },
      wordPart('footer', p('Bottom'), 'ftr'),
      wordPart(
        'footnotes',
        `<w:footnote w:id="2">${p('Second')}</w:footnote><w:footnote w:id="9">${p(' First')}</w:footnote>`,
      ),
      wordPart('endnotes', `<w:endnote w:id="9">${p('Last')}</w:endnote>`),
      wordPart('comments', `<w:comment w:author="Legal">${p('Check')}</w:comment>`),
    ],
  );
  expect(text.trim().split('\n\n')).toEqual([
    'Top',
    'Body[1][i][2]',
    '[1] First',
    '[2] Second',
    '[i] Last',
    'Legal: Check',
    'Bottom',
  ]);
});

test('symbols, equations and chart data become text', async () => {
  const math = (text) => `<m:r><m:t>${text}</m:t></m:r>`;
  const point = (name, value) => `<c:${name}><c:pt idx="0"><c:v>${value}</c:v></c:pt></c:${name}>`;
  const chart = part('c:chartSpace', `<c:ser>${point('tx', 'Sales')}${point('cat', 'May')}${point('val', 42)}</c:ser>`);
  const { text, codes } = await read(
    p(
      `<w:r><w:sym w:font="Symbol" w:char="F061"/></w:r><m:oMath>${math('=')}<m:f><m:num>${math('a+b')}</m:num><m:den>${math('2')}</m:den></m:f></m:oMath>`,
    ) + p('<w:r><w:drawing><c:chart r:id="chart"/></w:drawing></w:r>'),
    [{ kind: 'chart', target: 'chart.xml', content: chart }],
  );
  expect(text).toBe('α=(a+b)/2\n\n\tSales\nMay\t42\n');
  expect(codes).toEqual(['structure-simplified', 'equations']);
});

test('a picture used twice is one file, a linked one is not fetched, and a missing one is reported', async () => {
  const picture = (id) =>
    p(
      `<w:r><w:drawing><wp:inline><wp:docPr descr="${id}"/><pic:pic><a:blip r:embed="${id}"/></pic:pic></wp:inline></w:drawing></w:r>`,
    );
  const { markdown, resources, codes, members } = await read(['own', 'own', 'far', 'lost'].map(picture).join(''), [
    { id: 'own', kind: 'image', target: 'media/a.png', content: sample('harvest.png') },
    { id: 'far', kind: 'image', target: 'https://example.com/b.png', external: true },
  ]);
  expect(markdown).toBe(
    '![own](pictures/1.png)\n\n![own](pictures/1.png)\n\n[far](https://example.com/b.png)\n\nlost\n',
  );
  expect([resources.length, members.length, codes]).toEqual([1, 0, ['missing-picture']]);
});

test('an embedded document becomes a member', async () => {
  const { contents } = await read(p('a'), [{ kind: 'package', target: 'embeddings/sheet.xlsx', content: 'inner' }]);
  expect(contents).toEqual([['sheet.xlsx', 'inner']]);
});

test('a Strict document with its main part under another name is read', async () => {
  const entries = docxEntries(p('Strict'), [], 'main.xml');
  entries['word/main.xml'] = entries['word/main.xml']
    .replace(
      'http://schemas.openxmlformats.org/wordprocessingml/2006/main',
      'http://purl.oclc.org/ooxml/wordprocessingml/main',
    )
    .replaceAll('w:', 'x:')
    .replace('xmlns:w=', 'xmlns:x=');
  expect((await converted(zip(entries))).text).toBe('Strict\n');
});

test('a long document arrives in pieces of one section', async () => {
  const lines = Array.from({ length: 20_000 }, (_, index) => `Paragraph ${index}`);
  const { text, json, pages } = await read(lines.map((line) => p(line)).join(''));
  expect(text).toBe(`${lines.join('\n\n')}\n`);
  expect([JSON.parse(json).sections.length > 10, pages.length]).toEqual([true, 1]);
});

describe('bad documents', () => {
  test('a damaged part costs only that part', async () => {
    const result = await read(p('Body'), [{ kind: 'header', target: 'header.xml', content: '<w:hdr><w:p>' }]);
    expect(result).toMatchObject({ status: 'partial', text: 'Body\n', codes: ['damaged-part'] });
    expect(result.warnings[0].message).toContain('word/header.xml');
  });

  test('a body that breaks off keeps what came before', async () => {
    const entries = docxEntries(p('First') + p('Second'));
    entries['word/document.xml'] = entries['word/document.xml'].split('ond<')[0];
    expect(await converted(zip(entries))).toMatchObject({ status: 'partial', text: 'First\n\nSec\n' });
  });

  test.each([
    ['missing', undefined],
    ['empty', ''],
    ['not a Word body', '<html><p>Other</p></html>'],
  ])('a main part that is %s fails as damaged', async (_, content) => {
    const entries = Object.entries({ ...docxEntries(''), 'word/document.xml': content }).filter(
      ([, value]) => value !== undefined,
    );
    expect(await converted(zip(Object.fromEntries(entries)))).toMatchObject({
      status: 'failed',
      error: { code: 'damaged' },
      format: { id: 'docx' },
    });
  });

  test('a locked document needs its password, and is then of the type inside', async () => {
    const locked = officeCrypto.encrypt(sample('orchard-report.docx'), { password: ' two words', type: 'standard' });
    expect((await converted(locked)).error.code).toBe('password-required');
    expect((await converted(locked, { passwords: ['two words'] })).error.code).toBe('wrong-password');
    expect(await converted(locked, { passwords: ['no', ' two words'] })).toMatchObject({
      status: 'ok',
      format: { id: 'docx' },
    });
  });
});

describe('the look', () => {
  const theme = {
    kind: 'theme',
    target: 'theme.xml',
    content: part(
      'a:theme',
      '<a:themeElements><a:fontScheme><a:minorFont><a:latin typeface="Aptos"/></a:minorFont></a:fontScheme></a:themeElements>',
    ),
  };

  test('adds up from the defaults, the styles and the run', async () => {
    const styles = wordPart(
      'styles',
      `<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:asciiTheme="minorHAnsi"/><w:sz w:val="22"/></w:rPr></w:rPrDefault></w:docDefaults>
       ${style('Aside', 'Aside', '<w:pPr><w:ind w:left="720" w:hanging="360"/><w:shd w:val="pct50" w:fill="FFFFFF"/></w:pPr><w:rPr><w:i/><w:color w:val="1F4E79"/></w:rPr>')}
       ${style('Stress', 'Stress', '<w:rPr><w:i/></w:rPr>')}`,
    );
    const runs =
      run('a') + run('b', '<w:rStyle w:val="Stress"/><w:color w:val="auto"/><w:highlight w:val="yellow"/><w:caps/>');
    const { blocks } = await read(p(runs, '<w:pStyle w:val="Aside"/>'), [styles, theme]);
    expect(blocks).toMatchObject([{ indent: 36, firstLineIndent: -18, background: '#808080' }]);
    expect(blocks[0].runs.map((one) => one.style)).toEqual([
      { font: 'Aptos', size: 11, italic: true, color: '#1f4e79' },
      { font: 'Aptos', size: 11, background: '#ffff00', capitals: 'all' },
    ]);
  });

  test("a table's style shades its header and every other row", async () => {
    const region = (type, fill, more = '') =>
      `<w:tblStylePr w:type="${type}">${more}<w:tcPr><w:shd w:fill="${fill}"/></w:tcPr></w:tblStylePr>`;
    const styles = wordPart(
      'styles',
      style('T', 'T', region('firstRow', '000080', '<w:rPr><w:b/></w:rPr>') + region('band1Horz', 'DDDDDD')),
    );
    const rows = ['h', 'a', 'b', 'c'].map((text) => `<w:tr><w:tc>${p(text)}</w:tc></w:tr>`).join('');
    const { blocks, html } = await read(
      `<w:tbl><w:tblPr><w:tblStyle w:val="T"/><w:tblLook w:val="0420"/></w:tblPr>${rows}</w:tbl>`,
      [styles],
    );
    expect(blocks[0].rows.map(({ cells }) => cells[0].background)).toEqual([
      '#000080',
      '#dddddd',
      undefined,
      '#dddddd',
    ]);
    expect(html).toContain('<th style="background:#000080;color:#ffffff"><strong>h</strong></th>');
  });
});

test('notes are numbered as the settings say, and one with its own mark takes no number', async () => {
  const reference = (id, more = '', mark = '') => `<w:r><w:footnoteReference w:id="${id}" ${more}/>${mark}</w:r>`;
  const { text } = await read(
    p(run('x') + reference(1) + reference(2, 'w:customMarkFollows="1"', '<w:t>†</w:t>') + reference(3)),
    [
      wordPart('settings', '<w:footnotePr><w:numFmt w:val="upperLetter"/><w:numStart w:val="3"/></w:footnotePr>'),
      wordPart('footnotes', [1, 2, 3].map((id) => `<w:footnote w:id="${id}">${p(`n${id}`)}</w:footnote>`).join('')),
    ],
  );
  expect(text).toBe('x[C][†][D]\n\n[C] n1\n\n[†] n2\n\n[D] n3\n');
});

test('SmartArt is the outline that was typed', async () => {
  const point = (id, text, type = 'node') =>
    `<dgm:pt modelId="${id}" type="${type}"><dgm:t><a:p><a:r><a:t>${text}</a:t></a:r></a:p></dgm:t></dgm:pt>`;
  const link = (from, to, order) => `<dgm:cxn srcId="${from}" destId="${to}" srcOrd="${order}"/>`;
  const points = point(3, 'Pears') + point(2, 'Apples') + point(1, 'Fruit') + point(0, '', 'doc');
  const content = part('dgm:dataModel', points + link(0, 1, 0) + link(1, 3, 1) + link(1, 2, 0));
  const { markdown } = await read(p('<w:r><w:drawing><dgm:relIds r:dm="diagramData"/></w:drawing></w:r>'), [
    { kind: 'diagramData', target: 'data.xml', content },
  ]);
  expect(markdown).toBe('- Fruit\n  - Apples\n  - Pears\n');
});

test('a Flat OPC file is read as the package that it is', async () => {
  const picture = { kind: 'image', target: 'a.png', content: sample('harvest.png') };
  const body = p('Flat') + p('<w:r><w:drawing><a:blip r:embed="image"/></w:drawing></w:r>');
  expect(
    await converted(flat(docxEntries(body, [wordPart('footer', p('Foot'), 'ftr'), picture]), 'Word.Document')),
  ).toMatchObject({
    format: { id: 'flat-docx' },
    markdown: 'Flat\n\n![](pictures/1.png)\n\nFoot\n',
    resources: [{ bytes: picture.content }],
  });
});
