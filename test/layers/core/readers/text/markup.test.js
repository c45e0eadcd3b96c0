import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { converted } from '../../../../fixtures/converted.js';

const xml = (content) => converted(content, { name: 'a.xml' });

describe('XML', () => {
  test('has a paragraph for each text, with its phrases inside it, and its attributes and comments', async () => {
    const content =
      '<farm xmlns="x" id="7"><!-- checked --><name>Hill</name><note><b>Ripe</b> in <m n="9">autumn</m>.<!-- late --></note><tree age="40"/></farm>';
    expect((await xml(content)).text).toBe('id: 7\n\nchecked\n\nHill\n\nRipe in autumn.\n\nn: 9\n\nlate\n\nage: 40\n');
  });

  test.each([
    ['bare signs', '<a>R&D: 1 <2 &amp; 3 > 2</a>', 'R&D: 1 <2 & 3 > 2\n'],
    ['tags that are never closed, or closed wrongly', '<a><b>one</c></b><d>two<e>', 'one\n\ntwo\n'],
    ['several roots and loose text', '<a>one</a><a>two</a>', 'one\n\ntwo\n'],
    ["HTML's entities", '<a>caf&eacute; &unknown;</a>', 'café &unknown;\n'],
    [
      'entities of its own',
      '<!DOCTYPE a [<!ENTITY farm "Hill Farm">]><a>&farm; <![CDATA[&farm; <b>]]></a>',
      'Hill Farm &farm; <b>\n',
    ],
    [
      'entities that multiply, or lead outside',
      '<!DOCTYPE a [<!ENTITY x "x"><!ENTITY y "&x;&x;"><!ENTITY z SYSTEM "a.txt">]><a>&y; &z;</a>',
      '&x;&x; &z;\n',
    ],
  ])('with %s loses nothing', async (_, content, text) => {
    expect(await xml(content)).toMatchObject({ status: 'ok', text });
  });

  test('of any length arrives in pieces, in order', async () => {
    const rows = Array.from({ length: 30_000 }, (_, index) => `Crate ${index} & more`);
    const result = await xml(`<all>${rows.map((row) => `<row><name>${row}</name></row>`).join('')}</all>`);
    expect([JSON.parse(result.json).sections.length > 2, result.text === `${rows.join('\n\n')}\n`]).toEqual([
      true,
      true,
    ]);
  });

  test('for prose has headings and listings, and no attributes', async () => {
    const section =
      '<section id="s"><title>The <i>saw</i></title><para role="x">Keep\n  it sharp.</para><screen>  oil\n  wipe</screen></section>';
    expect(
      await converted(`<article xmlns="http://docbook.org/ns/docbook"><title>Tools</title>${section}</article>`),
    ).toMatchObject({
      format: { id: 'docbook' },
      metadata: { title: 'Tools' },
      markdown: '# Tools\n\n## The saw\n\nKeep it sharp.\n\n```\n  oil\n  wipe\n```\n',
    });
  });
});

test.each([
  ['utf-8', 'windows-1252', 'Größe für Äpfel'],
  ['iso-8859-1', 'utf-8', 'Größe für Äpfel'],
  ['utf-16', 'utf-8', 'Größe für Äpfel'],
  ['iso-8859-1', 'windows-1251', 'Договор поставки товаров на склад'],
  ['windows-1252', 'shift_jis', '会議は明日の10時からです'],
  ['shift_jis', 'euc-jp', 'これは日本語のテキストです。'],
])('XML and HTML that declare %s and are in %s are read rightly', async (declared, encoding, text) => {
  for (const content of [
    `<?xml version="1.0" encoding="${declared}"?><a>${text}</a>`,
    `<html><meta charset="${declared}"><p>${text}`,
  ]) {
    const { codes, ...result } = await converted(iconv.encode(content, encoding));
    expect([result.text, codes]).toEqual([`${text}\n`, encoding === 'utf-8' ? [] : ['encoding-guessed']]);
  }
});

test.each([
  [
    'rss',
    '<rss><channel><title>Farm</title><item><title>Harvest</title><link>https://example.com/1</link><author>Docmill</author><description>It was a…</description><content:encoded><![CDATA[<p>It was a <b>good</b> year.</p>]]></content:encoded></item></channel></rss>',
  ],
  [
    'rss',
    '<rdf:RDF xmlns="http://purl.org/rss/1.0/"><channel><title>Farm</title></channel><item><title>Harvest</title><link>https://example.com/1</link><dc:creator>Docmill</dc:creator><description>It was a &lt;b>good&lt;/b> year.</description></item></rdf:RDF>',
  ],
  [
    'atom',
    '<feed xmlns="http://www.w3.org/2005/Atom"><title>Farm</title><entry><title>Harvest</title><link href="https://example.com/1"/><author><name>Docmill</name></author><content type="xhtml"><div>It was a <b>good</b> year.</div></content></entry></feed>',
  ],
])('a feed (%s) has its entries as articles', async (id, content) => {
  expect(await converted(content)).toMatchObject({
    format: { id },
    metadata: { title: 'Farm' },
    markdown: '# Farm\n\n## [Harvest](https://example.com/1)\n\n**Author:** Docmill\n\nIt was a **good** year.\n',
  });
});

test('KML has its places by folder, and KMZ holds it under any name', async () => {
  const data =
    '<ExtendedData><Data name="Trees"><value>40</value></Data></ExtendedData><Point><coordinates>2.5,48.1,0</coordinates></Point>';
  const kml = `<kml><Folder><name>Fields</name><Style><color>ff</color></Style><Placemark><name>North</name><description><![CDATA[<i>Old</i> trees]]></description>${data}</Placemark></Folder></kml>`;
  expect((await converted(kml)).markdown).toBe(
    '# Fields\n\n## North\n\n**Position:** 48.1, 2.5  \n**Trees:** 40\n\n*Old* trees\n',
  );
  expect(await converted(zip({ 'fields.kml': kml }))).toMatchObject({
    format: { id: 'kmz' },
    contents: [['fields.kml', kml]],
  });
});

describe('Markdown', () => {
  const markdown = (content) => converted(content, { name: 'a.md' });

  test('keeps its structure, and its text has no markup', async () => {
    const content =
      '# Tools\n\nA **sharp** saw.\n\n- One\n- Two\n\n| a | b |\n| --- | --- |\n| 1 | 2 |\n\n```sh\noil --all\n```\n';
    expect(await markdown(content)).toMatchObject({
      markdown: content,
      text: 'Tools\n\nA sharp saw.\n\n• One\n• Two\n\na\tb\n1\t2\n\noil --all\n',
    });
  });

  test('has its front matter as metadata and as text', async () => {
    expect(await markdown('--- \r\ntitle: "The saw"\r\ntags: [a, b]\r\n--- \r\nText')).toMatchObject({
      metadata: { title: 'The saw', keywords: ['a', 'b'] },
      text: 'title: "The saw"\ntags: [a, b]\n\nText\n',
    });
  });

  test('keeps words in angle brackets and footnotes, and runs no script', async () => {
    const result = await markdown('Use List<String> or <kbd>Tab</kbd>.[^1]\n\n<script>x()</script>\n\n[^1]: Sharp');
    expect(result.text).toBe('Use List<String> or Tab.[^1]\n\n[^1]: Sharp\n');
  });
});
