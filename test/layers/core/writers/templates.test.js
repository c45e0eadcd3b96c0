import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TemplateParts } from '../../../../layers/core/writers/templates/template.ts';
import { converted } from '../../../fixtures/converted.js';
import { xmlElements } from '../../../fixtures/exported.js';
import { folderWith, sample } from '../../../fixtures/folders.js';

function withTemplate(ini, output, content = sample('orchard-report.docx')) {
  const path = join(folderWith({ 'own.ini': ini }), 'own.ini');
  return converted(content, { outputs: [output], templates: { [output === 'xml' ? 'xml' : 'html']: path } });
}

const FIELD = 'szUserSummary=<MetaData name="$NAME" content="$CONTENT" />';

test('the top, the first heading and the bottom get their fields', async () => {
  const ini = `; Ours\r\n[KVXMLTemplate]\r\nszMainTop=<name>$SUMMARY01</name>\r\nszFirstH1Start = $SUMMARY\r\nszMainBottom=$USERSUMMARY\r\n${FIELD}`;
  const { xml, warnings } = await withTemplate(ini, 'xml');
  expect(xml).toMatch(
    /<document [^>]*><name>Orchard report<\/name>.*<\/header>\n<MetaData name="Title" content="Orchard report" \/>/s,
  );
  expect(xml).toMatch(/content="15\/01\/2026, 9:30" \/>\n<MetaData name="AppName"[^\n]*\/><heading /);
  expect(xml).toMatch(/<\/section><MetaData name="Approved" content="TRUE" \/>/);
  expect([xmlElements(xml, 'document').length, warnings]).toEqual([1, []]);
});

test('fields have their numbers and forms, and their text stays text', () => {
  const metadata = {
    title: '$SUMMARY03 <&">',
    author: 'Office',
    keywords: ['a', 'b'],
    editingSeconds: 480,
    company: 'Farm',
    custom: { $CONTENT: "'" },
  };
  const fill = (szMainTop) => new TemplateParts({ szMainTop }, metadata, '[$NAME=$CONTENT]').top;
  expect(fill('$SUMMARY01|$SUMMARY02|$SUMMARY04|$SUMMARY09|$SUMMARY32|$SUMMARY42')).toBe(
    '$SUMMARY03 &lt;&amp;&quot;&gt;||a, b|01/01/1601, 0:08|Farm|&#39;',
  );
  expect(fill('$USERSUMMARY')).toBe('[$CONTENT=&#39;]');
});

test('a template that opens the root, or a whole page, takes the place of ours', async () => {
  const { xml } = await withTemplate('szMainTop=<?xml version="1.0"?><export>\nszMainBottom=</export>', 'xml');
  expect([xmlElements(xml, 'export').length, xmlElements(xml, 'document').length]).toEqual([1, 0]);
  const page = 'szMainTop=<html><head><title>$SUMMARY02</title></head><body><hr>\nszMainBottom=</body></html>';
  const { xhtml } = await withTemplate(page, 'xhtml');
  expect([xmlElements(xhtml, 'title'), xmlElements(xhtml, 'style').length]).toEqual([
    [{ text: 'The autumn harvest' }],
    1,
  ]);
});

test('in HTML the markup goes into the body, and with no first heading at its end', async () => {
  const ini = 'szMainTop=<p>Top</p>\nszFirstH1Start=<p>First</p>';
  expect((await withTemplate(ini, 'html')).html).toMatch(/<body><p>Top<\/p>.*<p>First<\/p><h1/s);
  expect((await withTemplate(ini, 'html', 'Plain.')).html).toMatch(/<\/section><p>First<\/p>\n<\/body>/);
});

test('keys and tokens that are not used are named in a warning', async () => {
  const { warnings } = await withTemplate('szMainTop=$TOC\nszH2XML=<h/>\nszXFile=\nbUseCSS=TRUE', 'xml');
  expect(warnings).toEqual([
    { code: 'template-note', message: expect.stringMatching(/\$TOC in szMainTop, szH2XML\.$/) },
  ]);
});

test.each([
  ['title=x', 'xml', 'own.ini: The template has none of szMainTop'],
  ['szMainTop=a\nszmaintop=b', 'html', 'has szMainTop twice'],
  ['szMainTop=<a>', 'xml', 'would not give well-formed XML'],
  ['szMainTop=<p>Open', 'xhtml', 'which the output xhtml needs'],
])('%j is refused with its cause', async (ini, output, message) => {
  await expect(withTemplate(ini, output)).rejects.toThrow(message);
});
