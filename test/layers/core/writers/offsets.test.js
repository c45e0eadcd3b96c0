// All outputs describe one text, with and without annotations.
import fc from 'fast-check';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { allNodes } from '../../../../layers/core/readers/html/nodes.ts';
import { block, runs, seeded } from '../../../fixtures/arbitraries.js';
import { nodesOf } from '../../../fixtures/converted.js';
import { chunksOf, schemaFaults, xmlElements } from '../../../fixtures/exported.js';
import { writtenFiles } from '../../../fixtures/written.js';

const outputs = ['text', 'json', 'html', 'xhtml', 'xml', 'search-html', 'page-xml', 'chunks'];

const blocks = fc.array(block, { maxLength: 3 });
const section = fc.oneof(
  fc.record({ type: fc.constantFrom('page', 'slide', 'sheet'), blocks }).map((one) => [one]),
  // One paragraph in two pieces.
  fc.tuple(runs, runs).map(([first, rest]) => [
    { type: 'body', blocks: [{ type: 'paragraph', runs: first }] },
    { type: 'body', continues: true, blocks: [{ type: 'paragraph', continues: true, runs: rest }] },
  ]),
);
const documents = fc.array(section, { maxLength: 3 }).map((pieces) => JSON.parse(JSON.stringify(pieces.flat())));

const stretch = fc.tuple(fc.nat(60), fc.nat(20)).map(([start, length]) => ({ start, end: start + length }));
const annotation = fc.oneof(
  fc.tuple(fc.constantFrom('highlight', 'hide', 'redact'), stretch).map(([type, range]) => ({ type, ...range })),
  fc.record({ type: fc.constantFrom('highlight', 'hide', 'redact'), text: fc.constantFrom('word', 'é', '<b>', '1') }),
  fc.record({
    type: fc.constant('insert'),
    at: fc.nat(60),
    text: fc.constant('<new> ☃'),
    bookmark: fc.constant('here'),
  }),
);

const letters = (text) => text.replace(/\s/g, '');

function bodyText(html) {
  const body = [...allNodes(parse(String(html)))].find(({ tagName }) => tagName === 'body');
  return [...allNodes(body)].map(({ value = '' }) => value).join('');
}

test('every output agrees with the text on offsets, and the XML is valid', async () => {
  const [xmls, pageXmls] = [[], []];
  const sizes = fc.record({ size: fc.integer({ min: 20, max: 80 }), overlap: fc.nat(10) });
  await fc.assert(
    fc.asyncProperty(
      documents,
      fc.array(annotation, { maxLength: 3 }),
      sizes,
      async (sections, annotations, chunks) => {
        const { bytes, pages } = await writtenFiles(sections, { outputs, annotations, chunks });
        const text = String(bytes['text.txt']);
        const at = ({ start, end }) => text.slice(start, end);

        const model = { blocks: JSON.parse(bytes['document.json']).sections.flatMap((piece) => piece.blocks) };
        const modelRuns = nodesOf(model, (node) => 'text' in node).map(({ start, end, text }) => ({
          start,
          end,
          text,
        }));
        expect(modelRuns.map(at)).toEqual(modelRuns.map((run) => run.text));
        expect(xmlElements(bytes['document.xml'], 'run')).toMatchObject(modelRuns);

        expect(pages.map(at).join('')).toBe(text);
        expect(xmlElements(bytes['pages.xml'], 'page')).toMatchObject(pages.map(({ start, end }) => ({ start, end })));
        expect(letters(xmlElements(bytes['pages.xml'], 'run').map(at).join(''))).toBe(letters(text));

        let done = 0;
        for (const chunk of chunksOf(bytes['chunks.jsonl'])) {
          expect(chunk.text).toBe((chunk.header ? `${at(chunk.header)}\n` : '') + at(chunk));
          expect(letters(text.slice(done, chunk.start))).toBe('');
          expect(done - chunk.start).toBeLessThanOrEqual(chunks.overlap);
          expect(chunk.end).toBeGreaterThan(done);
          const touched = pages.filter(({ start, end }) => start < chunk.end && end > chunk.start && end > start);
          expect(touched.map(({ section: index }) => index + 1)).toEqual(expect.arrayContaining(chunk.pages));
          done = chunk.end;
        }
        expect(letters(text.slice(done))).toBe('');

        expect(letters(bodyText(bytes['search.html']))).toBe(letters(text));
        expect(letters(xmlElements(bytes['document.xhtml'], 'body')[0].text)).toBe(
          letters(bodyText(bytes['document.html'])),
        );
        xmls.push(bytes['document.xml']);
        pageXmls.push(bytes['pages.xml']);
      },
    ),
    seeded,
  );
  expect(await schemaFaults('document', ...xmls.slice(0, 300))).toEqual([]);
  expect(await schemaFaults('pages', ...pageXmls.slice(0, 300))).toEqual([]);
});

test("an annotation's offsets are those of the text without annotations", async () => {
  const textWith = async (sections, annotations) => {
    const { bytes } = await writtenFiles(structuredClone(sections), { outputs: ['text', 'xml'], annotations });
    return { text: String(bytes['text.txt']), runs: xmlElements(bytes['document.xml'], 'run') };
  };
  await fc.assert(
    fc.asyncProperty(documents, stretch, async (sections, range) => {
      const plain = await textWith(sections, []);
      const isInPair = (index) => plain.text.codePointAt(index - 1) > 0xffff;
      const [start, end] = [range.start - Number(isInPair(range.start)), range.end + Number(isInPair(range.end))];
      fc.pre(range.end > range.start);
      const covered = (own) =>
        own.map((run) => plain.text.slice(Math.max(start, run.start), Math.min(end, run.end))).join('');

      const highlighted = await textWith(sections, [{ type: 'highlight', ...range }]);
      const marked = highlighted.runs.filter((run) => run.annotation === 'highlight');
      expect([highlighted.text, marked.map(({ text }) => text).join('')]).toEqual([plain.text, covered(plain.runs)]);

      const redacted = await textWith(sections, [{ type: 'redact', ...range }]);
      expect([redacted.text.slice(0, start), redacted.text.slice(end)]).toEqual([
        plain.text.slice(0, start),
        plain.text.slice(end),
      ]);
      expect(redacted.text.slice(start, end)).toMatch(/^[█\s]*$/);

      const hidden = await textWith(sections, [{ type: 'hide', ...range }]);
      const kept = plain.runs.map(
        (run) => run.text.slice(0, Math.max(0, start - run.start)) + run.text.slice(Math.max(0, end - run.start)),
      );
      expect(letters(hidden.runs.map(({ text }) => text).join(''))).toBe(letters(kept.join('')));
    }),
    seeded,
  );
});
