import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { visitBlocks } from '../../../../layers/core/model/tree.ts';
import { allNodes, isElement, textOfNode } from '../../../../layers/core/readers/html/nodes.ts';
import { block, runs, seeded } from '../../../fixtures/arbitraries.js';
import { list, paragraph, table, written, writtenSections } from '../../../fixtures/written.js';

const renderer = new MarkdownIt({ html: true });
const rendered = (markdown) => [...allNodes(parse(renderer.render(markdown)))];
const markdownOf = async (...blocks) => (await written(...blocks)).markdown.trimEnd();
const squeezed = (text) => text.replace(/\s/g, '');

test('rendered again, any blocks have exactly their own text', async () => {
  const unlabelled = (blocks) => {
    visitBlocks(blocks, ({ items = [] }) => {
      for (const item of items) item.label = '';
    });
    return blocks;
  };
  await fc.assert(
    fc.asyncProperty(fc.array(block, { maxLength: 3 }).map(unlabelled), async (blocks) => {
      const { markdown, text } = await written(...blocks);
      expect(squeezed(rendered(markdown).map(textOfNode).join(''))).toBe(squeezed(text));
    }),
    seeded,
  );
});

test('rendered again, each character has its own style and link', async () => {
  const marks = { strong: 'bold', em: 'italic', s: 'strike', code: 'code', sup: 'script', a: 'link' };
  const above = (node) => (node && isElement(node) ? [marks[node.tagName] ?? [], above(node.parentNode)].flat() : []);
  const marked = (text, names) => [...squeezed(text)].map((character) => `${character} ${names.sort()}`);
  await fc.assert(
    fc.asyncProperty(runs, async (given) => {
      const expected = given.flatMap(({ text, style = {}, link }) =>
        marked(text, [...Object.keys(style), ...(link?.startsWith('https') ? ['link'] : [])]),
      );
      const nodes = rendered(await markdownOf(paragraph(...given)));
      expect(nodes.flatMap((node) => marked(textOfNode(node), above(node.parentNode)))).toEqual(expected);
    }),
    seeded,
  );
});

test('ordinary text is left unescaped', async () => {
  const text = 'R&D costs $5 (about 3.5% - 4%), see snake_case #12, a < b, C++!';
  expect(await markdownOf(paragraph(text))).toBe(text);
});

test('emphasis uses delimiters between words, and tags inside one', async () => {
  const bold = (text) => ({ text, style: { bold: true } });
  expect(await markdownOf(paragraph('a', bold(' b '), 'c un', bold('believ'), 'able'))).toBe(
    'a **b** c un<strong>believ</strong>able',
  );
});

test('labels that Markdown would renumber are written out', async () => {
  expect(await markdownOf(list(true, ['7.', 'a'], ['8.', 'b']))).toBe('7. a\n8. b');
  expect(await markdownOf(list(true, ['1.', 'a'], ['5.', 'b']))).toBe('- 1\\. a\n- 5\\. b');
  expect(await markdownOf(list(true, ['1.', 'a']), list(true, ['1.', 'b']))).toBe('1. a\n\n<!-- -->\n\n1. b');
});

test('no header is invented for a table, and a pipe in a cell stays in it', async () => {
  expect(await markdownOf(table(['a|b', 'two\nlines']))).toBe('|  |  |\n| --- | --- |\n| a\\|b | two<br>lines |');
});

test('linked code is not taken for the definition of a link', async () => {
  const run = { text: 'a[0]:', style: { code: true }, link: 'https://example.com' };
  expect(await markdownOf(paragraph(run))).toBe('[<code>a\\[0\\]:</code>](https://example.com)');
});

test('a table goes on across pieces', async () => {
  const pieces = [
    { type: 'sheet', blocks: [table(['a', 'b'])] },
    { type: 'sheet', continues: true, blocks: [{ ...table(['c']), continues: true }] },
  ];
  expect((await writtenSections(pieces)).markdown).toBe('|  |  |\n| --- | --- |\n| a | b |\n| c |  |\n');
});

test("a note's mark does not run into the text around it", async () => {
  expect(await markdownOf(paragraph('Yes!', { text: '[1]', note: '1' }, '(aside)'))).toBe('Yes\\![^1]\\(aside)');
});
