import { describe, expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { recorded } from '../../../../fixtures/enriched.js';

const GRAPH = {
  objects: [
    { id: 'press', type: 'Machine', match: { name: 'PRESS.txt', site: 'north' }, attributes: { weight: 80 } },
    { id: 'screw', type: 'Bought Part', name: 'Screw', attributes: { 'thread size': 'M30', tags: ['steel', 'left'] } },
    { id: 'works', type: 'Maker', name: 'Press Works' },
    { id: 'matter', type: 'Matter' },
  ],
  relationships: [
    { type: 'Built Into', from: 'screw', to: 'press', attributes: { count: 2 } },
    { type: 'Makes', from: 'works', to: 'screw' },
    { type: 'Services', from: 'works', to: 'press' },
    { type: 'Filed Under', from: 'document', to: 'matter' },
  ],
};

const documents = (content, resources = '') =>
  `<DOCUMENTS>\n<DOCUMENT document_name="d"><doc>${content}</doc></DOCUMENT>\n${resources}</DOCUMENTS>`;
const result = (template, { graph = GRAPH, document, ...options } = {}) =>
  recorded(template, document, {
    name: 'press.txt',
    fields: { site: 'North' },
    files: { 'g.json': graph },
    record: { graph: 'g.json' },
    ...options,
  });
const written = async (content, resources, options) =>
  (await result(documents(content, resources), options)).record
    .replace(/\n\s*/g, '')
    .replace(/^.*?<doc\/?>|<\/doc>$/g, '');

describe('_INCLUDE', () => {
  test('puts a fragment in its place, with the values of its attributes for their names', async () => {
    const link =
      '<LINK><_TO_REL rel_pattern="_KIND_" node_name="link" kind="_KIND_"><about><_ATTRS attr_pattern="count"/></about></_TO_REL></LINK>';
    expect(await written('<own/><_INCLUDE xpath="/DOCUMENTS/LINK/*" _KIND_="Built Into"/>', link)).toBe(
      '<own/><link><kind>Built Into</kind><about><count>2</count></about></link>',
    );
  });

  test("replaces elements' and attributes' names and content, once, and escapes them", async () => {
    const include = '<_INCLUDE xpath="../../../F/*" NAME="crop" NAME_2="kind" VALUE="NAME &amp; &lt;b>"/>';
    expect(await written(include, '<F><NAME NAME_2="VALUE">a VALUE</NAME></F>')).toBe(
      '<crop kind="NAME &amp; &lt;b&gt;">a NAME &amp; &lt;b&gt;</crop>',
    );
  });

  test('may lie 32 deep, along a chain of relationships that ends', async () => {
    const chainOf = (length) => ({
      objects: Array.from({ length }, (_, index) => ({ id: `p${index}`, type: 'Part' })),
      relationships: Array.from({ length }, (_, index) => ({
        type: 'In',
        from: `p${index}`,
        to: index ? `p${index - 1}` : 'document',
      })),
    });
    const template = documents(
      '<_INCLUDE xpath="//R/*"/>',
      '<R><_TO_REL><_OBJ node_name="part"><_INCLUDE xpath="../.."/></_OBJ></_TO_REL></R>',
    );
    expect((await result(template, { graph: chainOf(31) })).record.match(/<part/g)).toHaveLength(31);
    expect(await result(template, { graph: chainOf(32) })).toMatchObject({
      status: 'partial',
      warnings: [{ message: 'There is no record. main.xml, line 3: More than 32 includes lie inside one another.' }],
    });
  });

  test('of an empty fragment gives nothing', async () => {
    expect(await written('<_INCLUDE xpath="/DOCUMENTS/F/*"/>', '<F/>')).toBe('');
  });
});

describe('_INCLUDE_CHILDREN', () => {
  test('goes on with the children of the include, at the relationship that was reached', async () => {
    const content = `
      <_INCLUDE xpath="/DOCUMENTS/LINK/*" _KIND_="Built Into" _TYPE_="Bought Part">
        <_OBJ node_name="thing" of="_TYPE_">
          <text name="name"/>
          <_INCLUDE xpath="/DOCUMENTS/LINK/*" _KIND_="Makes" _TYPE_="Maker"/>
        </_OBJ>
      </_INCLUDE>`;
    const link =
      '<LINK><_TO_REL rel_pattern="_KIND_" type_pattern="_TYPE_" node_name="link" kind="_KIND_"><_INCLUDE_CHILDREN/></_TO_REL></LINK>';
    expect(await written(content, link)).toBe(
      '<link><kind>Built Into</kind><thing><of>Bought Part</of> Screw <link><kind>Makes</kind></link></thing></link>',
    );
  });

  test('a second time reaches the include before, never its own children, and inherits replacements', async () => {
    const resources = `
      <A><a><_INCLUDE xpath="//B/*" TWO="2">inner ONE TWO,<_INCLUDE_CHILDREN ONE="one"/></_INCLUDE></a></A>
      <B><b><_INCLUDE_CHILDREN>ignored</_INCLUDE_CHILDREN></b></B>`;
    expect(
      await written('<_INCLUDE xpath="//A/*" ONE="1">outer ONE TWO<_INCLUDE_CHILDREN/></_INCLUDE>', resources),
    ).toBe('<a><b>inner 1 2,outer one 2</b></a>');
  });
});

describe('the graph', () => {
  test.each([
    ['<_TO_REL><text name="type"/>;</_TO_REL>', 'Built Into;Services;'],
    [
      '<_TO_RELATIONSHIP relationship_pattern="x, serv?c*"><_OBJECT><text name="name"/></_OBJECT></_TO_RELATIONSHIP>',
      'Press Works',
    ],
    [
      '<_TO_REL type_pattern="*Part"><_FROM_OBJ><text name="id"/></_FROM_OBJ>><_TO_OBJ><text name="name"/></_TO_OBJ></_TO_REL>',
      'screw&gt;press.txt',
    ],
    [
      '<_TO_REL><_OBJ is_kind_of="Maker"><_FROM_REL><_OBJ><text name="name"/>;</_OBJ></_FROM_REL></_OBJ></_TO_REL>',
      'Screw;press.txt;',
    ],
    ['<_FROM_REL><_OBJ><text name="type"/></_OBJ></_FROM_REL>', 'Matter'],
    ['<text name="type"/> <text name="weight"/> <text name="format"/>', 'Machine 80 text'],
    [
      '<_TO_REL type_pattern="B*"><_OBJ><_ATTRS attr_regex="t[ah].*" node_name="all"/></_OBJ></_TO_REL>',
      '<all><thread_size>M30</thread_size><tags>steel</tags><tags>left</tags></all>',
    ],
    ['<_ATTRIBUTES name_attr="n">site, weight</_ATTRIBUTES>', '<attr n="site">North</attr><attr n="weight">80</attr>'],
    [
      '<name>own</name><date kind="a"/><for>x</for><default/>',
      '<name>own</name><date kind="a"/><for>x</for><default/>',
    ],
  ])('%s gives %s', async (content, expected) => {
    expect(await written(content)).toBe(expected);
  });

  test('an object stands only for documents that match it in all', async () => {
    expect(await written('<text name="type"/><_TO_REL>related</_TO_REL>', '', { fields: { site: 'South' } })).toBe(
      'Document',
    );
  });

  test("has a file's members", async () => {
    const document = zip({ 'a.txt': 'one', 'b/<c>.txt': 'three' });
    const content = '<_TO_REL rel_pattern="Child"><_OBJ><text name="name"/>=<text name="size"/>;</_OBJ></_TO_REL>';
    expect(await written(content, '', { document })).toBe('a.txt=3;b/&lt;c&gt;.txt=5;');
  });

  test('the first <DOCUMENT> that fits is used, and with none there is a note', async () => {
    const definitions =
      '<DOCUMENT name_pattern="*.pdf"><pdf/></DOCUMENT><DOCUMENT type_pattern="Machine"><a/><b/></DOCUMENT>';
    const template = `<DOCUMENTS>${definitions}</DOCUMENTS>`;
    expect((await result(template)).record).toBe(
      '<?xml version="1.0" encoding="UTF-8"?>\n<record>\n  <a/>\n  <b/>\n</record>\n',
    );
    expect(await result(template, { name: 'other.txt' })).toMatchObject({
      status: 'ok',
      warnings: [{ code: 'record-note' }],
    });
  });
});

test.each([
  ['<_INCLUDE xpath="/DOCUMENTS/NONE/*"/>', 'line 2: The path "/DOCUMENTS/NONE/*" selects nothing.'],
  ['<_INCLUDE xpath="/["/>', '"/[" is not valid XPath'],
  ['<_INCLUDE xpath="."/>', 'More than 32 includes'],
  ['<_INCLUDE xpath="*" N="a b"><N/></_INCLUDE>', '"a b" cannot be a name in XML'],
  ['<_OBJ/>', '<_OBJ> must lie in a <_TO_REL> or a <_FROM_REL>'],
  ['<_TO_RELS/>', 'There is no element <_TO_RELS>. The nearest is <_TO_REL>'],
  ['<_TO_REL obj_where="a == 1"/>', 'not obj_where'],
])('%s is refused at the start', async (content, message) => {
  await expect(written(content)).rejects.toThrow(message);
});

test.each([
  [{ objects: [{ id: 'a' }] }, 'g.json: objects[0].type is missing.'],
  [{ objects: [{ id: 'document', type: 'A' }] }, 'The id "document" is taken.'],
  [
    { relationships: [{ type: 'A', from: 'document', to: 'b' }] },
    'A relationship names "b", which is no object\'s id.',
  ],
])('the graph %j is refused', async (graph, message) => {
  await expect(written('', '', { graph })).rejects.toThrow(message);
});
