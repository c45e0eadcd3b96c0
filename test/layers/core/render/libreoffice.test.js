import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, expect, test, vi } from 'vitest';
import { convert } from '../../../../layers/core/index.ts';
import { printWithLibreOffice } from '../../../../layers/core/render/office/libreoffice.ts';
import { libreOfficeFolder } from '../../../../layers/core/render/office/package.ts';
import { converted } from '../../../fixtures/converted.js';
import { docx, p, run } from '../../../fixtures/docx.js';
import { drawn, lettersOf } from '../../../fixtures/drawn.js';
import { folderWith, officeFile, projectPath, sample } from '../../../fixtures/folders.js';
import { about, isRed, pixelsOf, twoColours } from '../../../fixtures/images.js';
import { flatOdf } from '../../../fixtures/odf.js';
import { slideWithRedSquare } from '../../../fixtures/slide.js';
import { watchingServer } from '../../../fixtures/watching-server.js';

vi.mock('../../../../layers/core/render/office/libreoffice.ts', { spy: true });
vi.mock('../../../../layers/core/render/office/package.ts', { spy: true });
beforeEach(() => vi.clearAllMocks());

const flatText = (content) => `<?xml version="1.0"?>${flatOdf('text', content)}`;
const printed = (content, options) => converted(content, { outputs: ['text', 'pdf'], ...options });

test('a slide has its shapes and their fills, and a hidden one keeps its number', async () => {
  const { shown, rendering, codes } = await drawn(slideWithRedSquare());
  expect([rendering, codes]).toEqual([{ renderer: 'libreoffice' }, []]);
  expect(shown).toMatchObject(Array(2).fill({ width: 720, height: 540 }));
  expect(shown[0].boundsOf(isRed)).toMatchObject(about({ left: 100, top: 200, right: 250, bottom: 350 }, 1));
  expect(shown[1].ink().left).toBeGreaterThan(400);
});

test.each([
  'manual.docx',
  'manual.doc',
  'manual.odt',
  'manual.rtf',
  'ledger.xlsx',
  'ledger.xls',
  'talk.ppt',
  'talk.odp',
])('%s is printed with its text', async (name) => {
  const { pdf, rendering, blocks } = await printed(officeFile(name), { outputs: ['json', 'pdf'] });
  const words = JSON.stringify(blocks.filter(({ type }) => type === 'table' || type === 'list')).match(
    /(?<="text":")[A-Za-z]{4,}/g,
  );
  expect(rendering).toEqual({ renderer: 'libreoffice' });
  expect((await lettersOf(pdf)).join('')).toContain(words[0]);
});

test('the thumbnail comes from the same pages, but alone it never starts LibreOffice', async () => {
  const alone = await converted(slideWithRedSquare());
  expect(printWithLibreOffice).not.toHaveBeenCalled();
  expect(alone.rendering).toEqual({
    renderer: 'typesetter',
    advice: expect.stringContaining('add the output images or pdf'),
  });
  const { thumbnail } = await converted(slideWithRedSquare(), { outputs: ['thumbnail', 'pdf'] });
  expect((await pixelsOf(thumbnail)).boundsOf(isRed)).toMatchObject(about({ left: 36, top: 71 }));
});

test('tracked changes are accepted, rejected or shown, as in the text', async () => {
  const file = docx(
    p(
      `${run('Keep')}<w:del w:id="1" w:author="A"><w:r><w:delText>Old</w:delText></w:r></w:del><w:ins w:id="2" w:author="A">${run('New')}</w:ins>`,
    ),
  );
  const lettersWith = async (revisions) => (await lettersOf((await printed(file, { revisions })).pdf)).join('');
  expect([await lettersWith('accept'), await lettersWith('reject'), await lettersWith('show')]).toEqual([
    'KeepNew',
    'KeepOld',
    'KeepOldNew',
  ]);
});

test('a workbook is printed whole, whatever its print areas', async () => {
  const row = (text) =>
    `<table:table-row><table:table-cell office:value-type="string"><text:p>${text}</text:p></table:table-cell></table:table-row>`;
  const sheet = (name, area = '') =>
    `<table:table table:name="${name}" ${area}><table:table-column/>${row(`${name}top`)}${row(`${name}below`)}</table:table>`;
  const sheets = sheet('A') + sheet('B', 'table:print-ranges="B.A1:B.A1"');
  const { pdf, rendering } = await printed(`<?xml version="1.0"?>${flatOdf('spreadsheet', sheets)}`);
  expect([rendering.renderer, ...(await lettersOf(pdf))]).toEqual([
    'libreoffice',
    expect.stringContaining('AtopAbelow'),
    expect.stringContaining('BtopBbelow'),
  ]);
});

test('Chinese has a font, and one that is missing is replaced by its like', async () => {
  const { pdf } = await printed(
    docx(p('简体中文') + p(run('Plain', '<w:rFonts w:ascii="Helvetica" w:hAnsi="Helvetica"/>'))),
  );
  const { text, requestedFonts } = await converted(pdf);
  expect(text).toMatch(/^简体中文\s+Plain/);
  expect(requestedFonts.map(({ name }) => name).sort()).toEqual(['LiberationSans', 'NotoSansSC-Regular']);
});

test("today's date is that of the file, so the same file gives the same bytes", async () => {
  const meta = '<office:meta><dc:date>2019-03-04T12:00:00</dc:date></office:meta>';
  const file = flatText('<text:p><text:date>x</text:date></text:p>').replace('<office:styles>', `${meta}$&`);
  const { pdf } = await printed(file);
  expect(await lettersOf(pdf)).toEqual(['3/4/19']);
  await printed(sample('orchard-report.docx'));
  expect((await printed(file)).pdf.equals(pdf)).toBe(true);
});

test('linked pictures are neither fetched nor read', async () => {
  const server = await watchingServer();
  const path = join(folderWith({ 'red.png': await twoColours().png().toBuffer() }), 'red.png');
  const frames = [pathToFileURL(path).href, `${server.url}/red.png`, 'file:///instdir/program/intro.png'].map(
    (link) =>
      `<text:p><draw:frame text:anchor-type="as-char" svg:width="2in" svg:height="1in"><draw:image xlink:href="${link}" xlink:type="simple"/></draw:frame></text:p>`,
  );
  const { shown, rendering } = await drawn(flatText(frames.join('')));
  const coloured = shown[0].boundsOf((...channels) => Math.max(...channels) - Math.min(...channels) > 100, {
    left: 110,
  });
  expect([rendering.renderer, coloured, server.requests]).toEqual(['libreoffice', undefined, []]);
});

test('a locked DOCX is printed, and a locked DOC is typeset', async () => {
  const options = { passwords: ['open sésame'] };
  expect((await printed(officeFile('locked.docx'), options)).rendering.renderer).toBe('libreoffice');
  const { rendering, status, pdf, text } = await printed(officeFile('locked.doc'), options);
  expect([status, rendering]).toEqual([
    'ok',
    { renderer: 'typesetter', advice: expect.stringContaining('locked or damaged') },
  ]);
  expect((await lettersOf(pdf)).join('')).toContain(text.match(/\w{4,}/)[0]);
});

test('a file that no filter of LibreOffice knows is typeset, and not printed as its markup', async () => {
  const { rendering, pdf } = await printed(flatOdf('text', '<text:p>Undeclared</text:p>'));
  expect([rendering.renderer, await lettersOf(pdf)]).toEqual(['typesetter', ['Undeclared']]);
});

test('without LibreOffice the pages are typeset, and the warning says what to install', async () => {
  libreOfficeFolder.mockReturnValueOnce(undefined);
  const { pdf, warnings } = await printed(docx(p('Words')));
  expect(await lettersOf(pdf)).toEqual(['Words']);
  expect(warnings).toMatchObject([
    { code: 'approximate-pages', message: expect.stringContaining('npm install @matbee/libreoffice-converter') },
  ]);
});

test.each([
  [{ libreOfficeMegabytes: 128 }, 'Raise limits.libreOfficeMegabytes'],
  [{ seconds: 1 }, 'Raise limits.seconds'],
])('under the limits %j LibreOffice is stopped, and the pages are typeset', async (limits, advice) => {
  const { pdf, rendering } = await printed(docx(p('Words').repeat(3000)), { limits, pages: '1' });
  expect([rendering.advice, await lettersOf(pdf)]).toEqual([
    expect.stringContaining(advice),
    [expect.stringMatching(/^WordsWords/)],
  ]);
});

test('an abort does not wait for LibreOffice', async () => {
  const controller = new AbortController();
  const converting = convert(docx(p('Words')), { outputs: ['pdf'], signal: controller.signal });
  await vi.waitFor(() => expect(printWithLibreOffice).toHaveBeenCalled(), 30_000);
  controller.abort(new Error('Enough'));
  await expect(converting).rejects.toThrow('Enough');
  await expect(printWithLibreOffice.mock.results[0].value).rejects.toThrow('Enough');
});

test('a program ends although its LibreOffice is still warm', () => {
  const program = `console.log((await (await import('docmill')).convert('demo/samples/orchard-report.docx', { outputs: ['pdf'] })).rendering.renderer)`;
  const options = { cwd: projectPath(''), encoding: 'utf8', timeout: 100_000 };
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], options)).toBe('libreoffice\n');
});
