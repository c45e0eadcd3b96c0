// Templates, shows and files with macros differ from the plain format only in what they call themselves.
import { expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { converted } from '../../../../fixtures/converted.js';
import { docxEntries, p } from '../../../../fixtures/docx.js';
import { odf } from '../../../../fixtures/odf.js';
import { part } from '../../../../fixtures/package.js';
import { pptxEntries, shape } from '../../../../fixtures/pptx.js';
import { xlsxEntries } from '../../../../fixtures/xlsx.js';

const ENTRIES = {
  d: docxEntries(p('a')),
  x: xlsxEntries([{ name: 'a', rows: '' }]),
  p: pptxEntries([{ shapes: shape('a') }]),
};
const OPEN = 'openxmlformats-officedocument';

test.each(
  Object.entries({
    docm: 'ms-word.document.macroEnabled',
    dotx: `${OPEN}.wordprocessingml.template`,
    dotm: 'ms-word.template.macroEnabledTemplate',
    xlsm: 'ms-excel.sheet.macroEnabled',
    xltx: `${OPEN}.spreadsheetml.template`,
    xltm: 'ms-excel.template.macroEnabled',
    xlam: 'ms-excel.addin.macroEnabled',
    pptm: 'ms-powerpoint.presentation.macroEnabled',
    ppsx: `${OPEN}.presentationml.slideshow`,
    ppsm: 'ms-powerpoint.slideshow.macroEnabled',
    potx: `${OPEN}.presentationml.template`,
    potm: 'ms-powerpoint.template.macroEnabled',
    ppam: 'ms-powerpoint.addin.macroEnabled',
  }),
)('%s is read', async (id, type) => {
  const entries = { ...ENTRIES[id[0]] };
  entries['[Content_Types].xml'] = entries['[Content_Types].xml'].replace(/vnd\..*(?=\.main)/, `vnd.${type}`);
  expect(await converted(zip(entries))).toMatchObject({ format: { id }, text: 'a\n' });
});

const PAGE = '<draw:page><draw:rect><text:p>a</text:p></draw:rect></draw:page>';

test.each([
  ['ott', 'text-template', '<text:p>a</text:p>'],
  ['odm', 'text-master', '<text:p>a</text:p>'],
  ['ots', 'spreadsheet-template', '<table:table table:name="a"/>'],
  ['otp', 'presentation-template', PAGE],
  ['otg', 'graphics-template', PAGE],
])('%s is read', async (id, kind, body) => {
  expect(await converted(odf(kind, body))).toMatchObject({ format: { id }, text: 'a\n' });
});

test("a package's statistics and further properties are metadata", async () => {
  const entries = { ...ENTRIES.p };
  const stored = {
    TotalTime: 3,
    Slides: 2,
    HiddenSlides: 1,
    Notes: 0,
    Paragraphs: 9,
    DocSecurity: 2,
    SharedDoc: 'false',
    Company: 'Press',
    AppVersion: '16.0000',
  };
  const fields = Object.entries(stored).map(([name, value]) => `<${name}>${value}</${name}>`);
  entries['app.xml'] = part('Properties', fields.join(''));
  entries['_rels/.rels'] = entries['_rels/.rels'].replace(
    '</',
    '<Relationship Id="app" Type="x/extended-properties" Target="app.xml"/></',
  );
  expect((await converted(zip(entries))).metadata).toEqual({
    editingSeconds: 180,
    slideCount: 2,
    hiddenSlideCount: 1,
    noteCount: 0,
    paragraphCount: 9,
    security: 2,
    shared: false,
    company: 'Press',
    applicationVersion: '16.0000',
    custom: {},
  });
});
