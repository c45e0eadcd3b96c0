import { describe, expect, test } from 'vitest';
import { compoundFile, streamsOf } from '../../../../fixtures/binary.js';
import { converted, nodesOf } from '../../../../fixtures/converted.js';
import { docx, p, run } from '../../../../fixtures/docx.js';
import { officeFile } from '../../../../fixtures/folders.js';
import { flatOdf } from '../../../../fixtures/odf.js';

const shown = (content, revisionMarkup) => converted(content, { revisions: 'show', revisionMarkup });
const tagsOf = (html) => html.match(/<(ins|del) [^>]*>/g);
const textsOf = async (content) =>
  Promise.all(['accept', 'reject'].map(async (revisions) => (await converted(content, { revisions })).text));

describe.each(['docx', 'doc', 'rtf', 'odt', 'fodt'])('%s', (format) => {
  const file = officeFile(`tracked.${format}`);

  test('changes are accepted unless the option says otherwise', async () => {
    const gap = format === 'doc' || format === 'rtf' ? '\n\n' : ' ';
    expect((await converted(file)).text).toBe(
      `Pay in thirty days.\n\nCider is sold${gap}by the keg.\n\nKegs come back.\n\nSigned.\n`,
    );
  });

  test('rejecting them gives the text from before', async () => {
    expect((await converted(file, { revisions: 'reject' })).text).toBe(
      'Pay in ten days.\n\nCider is sold.\n\nIt is by the keg.\n\nSigned.\n',
    );
  });

  test('shown, they name their reviewer and date, and deletions stay out of the text', async () => {
    const { html, markdown, text } = await shown(file);
    const expected = `Pay in <del cite="Legal" datetime="2026-03-01T10:15:00" title="Deleted: Legal, 2026-03-01T10:15:00">ten</del><ins cite="Sales" datetime="2026-03-02T10:15:00" title="Inserted: Sales, 2026-03-02T10:15:00">thirty</ins> days.`;
    for (const output of [html, markdown]) expect(output.replaceAll(':00Z', ':00')).toContain(expected);
    expect(text).toMatch(/^Pay in thirty days\./);
  });
});

describe('the markup', () => {
  const file = officeFile('tracked.odt');

  test.each([
    [
      { title: ['prefix', 'author'], insertedPrefix: 'Added:', deletedPrefix: 'Removed:' },
      ['Removed: Legal', 'Added: Sales'],
    ],
    [{ title: ['date'] }, ['2026-03-01T10:15:00', '2026-03-02T10:15:00']],
    [{ title: [] }, [undefined, undefined]],
  ])('%j sets the titles', async (markup, titles) => {
    const tags = tagsOf((await shown(file, markup)).html).slice(0, 2);
    expect(tags.map((tag) => /title="([^"]*)"/.exec(tag)?.[1])).toEqual(titles);
  });

  test('reviewers take the styles in turn, as they are met', async () => {
    const tags = tagsOf((await shown(file, { styles: ['color: red', 'color: "green"'] })).html);
    expect(tags.map((tag) => /cite="(\w+)".*style="([^"]*)"/.exec(tag).slice(1).join(' '))).toEqual([
      'Legal color: red',
      'Sales color: &quot;green&quot;',
      'Legal color: red',
      'Legal color: red',
      'Audit color: red',
    ]);
  });

  test('the summary lists each change once, between its own start and end', async () => {
    const { changes } = await shown(file, { summaryStart: '<main>', summaryEnd: '</main>' });
    expect(changes).toMatch(/^<main>\n<table>.*<\/table>\n<\/main>\n$/s);
    expect(
      changes
        .split('\n')
        .slice(3, -3)
        .map((row) => row.replace(/(<[^>]*>)+/g, '|')),
    ).toEqual([
      '|Deleted|Legal|2026-03-01T10:15:00|ten|',
      '|Inserted|Sales|2026-03-02T10:15:00|thirty|',
      '|Deleted|Legal|2026-03-03T10:15:00|.|It is|',
      '|Inserted|Audit|2026-03-04T10:15:00|Kegs come back.|',
    ]);
  });

  test('the summary is a whole page by default, and is not made for a document with no changes', async () => {
    expect((await shown(file)).changes).toMatch(/^<!DOCTYPE html>.*<h1>Changes<\/h1>.*<\/html>\n$/s);
    expect((await shown(docx(p('Settled')))).changes).toBeUndefined();
  });

  test("a reviewer's name stays text", async () => {
    const name = '"&gt;&lt;script&gt;|x&#10;&#10;# y';
    const { html, markdown, changes } = await shown(docx(p(`<w:ins w:author='${name}'>${run('a')}</w:ins>`)));
    expect(html + markdown + changes).not.toContain('<script');
    expect(markdown.trim()).toMatch(/^<ins [^>|\n]*>a<\/ins>$/);
  });
});

describe('moves', () => {
  const region = (id, kind, content = '') =>
    `<text:changed-region text:id="${id}"><text:${kind}><office:change-info><dc:creator>Legal</dc:creator><loext:move-id>2</loext:move-id></office:change-info>${content}</text:${kind}></text:changed-region>`;
  test.each([
    [
      'DOCX',
      docx(
        p(
          `<w:moveFrom w:author="Legal">${run('A')}</w:moveFrom>${run('B')}<w:moveTo w:author="Legal">${run('A')}</w:moveTo>`,
        ),
      ),
    ],
    ['RTF', String.raw`{\rtf1{\*\revtbl{Unknown;}{Legal;}}{\mvf\mvauth1 A}B{\mvt\mvauth1 A}}`],
    [
      'ODT',
      flatOdf(
        'text',
        `<text:tracked-changes>${region('from', 'deletion', '<text:p>A</text:p>')}${region('to', 'insertion')}</text:tracked-changes>
         <text:p><text:change text:change-id="from"/>B<text:change-start text:change-id="to"/>A<text:change-end text:change-id="to"/></text:p>`,
      ),
    ],
  ])('in %s the text is in one place or the other, and shown in both', async (_, file) => {
    expect(await textsOf(file)).toEqual(['BA\n', 'AB\n']);
    const result = await shown(file);
    expect(nodesOf(result, (node) => node.moved)).toMatchObject([
      { kind: 'deletion', author: 'Legal' },
      { kind: 'insertion' },
    ]);
    expect(result.changes).toMatch(/Moved away.*Moved here/s);
  });
});

describe('in a DOCX', () => {
  test('text that was inserted and then deleted is in neither version', async () => {
    const body = p(`${run('a')}<w:ins><w:del><w:r><w:delText>b</w:delText></w:r></w:del></w:ins>`);
    expect(await textsOf(docx(body))).toEqual(['a\n', 'a\n']);
  });

  test('rows come and go', async () => {
    const row = (text, change) => `<w:tr><w:trPr>${change}</w:trPr><w:tc>${p(text)}</w:tc></w:tr>`;
    const file = docx(`<w:tbl>${row('kept', '')}${row('old', '<w:del/>')}${row('new', '<w:ins/>')}</w:tbl>`);
    expect(await textsOf(file)).toEqual(['kept\nnew\n', 'kept\nold\n']);
    expect((await shown(file, { title: [] })).markdown).toContain('| <del>old</del> |\n| <ins>new</ins> |');
  });

  test('rejecting restores the formatting from before', async () => {
    const file = docx(p(run('a', '<w:b/><w:rPrChange><w:rPr><w:i/></w:rPr></w:rPrChange>')));
    expect((await converted(file)).markdown).toBe('**a**\n');
    expect((await converted(file, { revisions: 'reject' })).markdown).toBe('*a*\n');
  });
});

test('in RTF a deleted paragraph mark joins two paragraphs, and a deleted item takes no number', async () => {
  const lists = String.raw`{\*\listtable{\list{\listlevel\levelnfc0{\leveltext\'02\'00.;}}\listid1}}{\*\listoverridetable{\listoverride\listid1\ls1}}`;
  const file = String.raw`{\rtf1${lists}\ls1 a{\deleted \par}b\par{\deleted c\par}d\par}`;
  expect(await textsOf(file)).toEqual(['1. ab\n2. d\n', '1. a\n2. b\n3. c\n4. d\n']);
});

test('in DOC a deleted paragraph mark joins two paragraphs', async () => {
  const streams = streamsOf(officeFile('tracked.doc'));
  // The deleted full stop is the character before the mark. Swapping the two deletes the mark.
  const at = streams.WordDocument.indexOf('sold.\r', 0, 'utf16le');
  streams.WordDocument.write('sold\r!', at, 'utf16le');
  expect((await converted(compoundFile(streams))).text).toContain('Cider is sold! by the keg.');
});
