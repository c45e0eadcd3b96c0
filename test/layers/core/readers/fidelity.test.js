import { degrees } from 'pdf-lib';
import { expect, test } from 'vitest';
import { textLayerPdf } from '../../../../layers/core/render/text-layer.ts';
import { converted } from '../../../fixtures/converted.js';
import { docx, p, run } from '../../../fixtures/docx.js';
import { pdf } from '../../../fixtures/pdf.js';
import { line, pptx } from '../../../fixtures/pptx.js';
import { rows, xlsx } from '../../../fixtures/xlsx.js';

const table = (properties, cell = '') =>
  docx(`<w:tbl><w:tblPr>${properties}</w:tblPr><w:tr><w:tc><w:tcPr>${cell}</w:tcPr>${p('x')}</w:tc></w:tr></w:tbl>`);
const slide = (properties, body = '<a:bodyPr/>') =>
  pptx([{ shapes: `<p:sp><p:spPr>${properties}</p:spPr><p:txBody>${body}${line('x')}</p:txBody></p:sp>` }]);
const page = (draw) => pdf([['Text']], (file) => draw(file.getPage(0), file));
const inFont = (font) => docx(p(run('Text', `<w:rFonts w:ascii="${font}"/>`)));
const typeset = { outputs: ['pdf'], renderer: 'typesetter' };

test.each([
  ['equations', () => docx(p('<m:oMath><m:r><m:t>x</m:t></m:r></m:oMath>'))],
  ['form-fields', () => page((own, file) => file.getForm().createCheckBox('a').addToPage(own))],
  [
    'form-fields',
    () => docx(p('<w:r><w:fldChar w:fldCharType="begin"><w:ffData><w:checkBox/></w:ffData></w:fldChar></w:r>')),
  ],
  ['invalid-html', () => '<!DOCTYPE html><p class="a" class="b">Text'],
  ['right-to-left-table', () => table('<w:bidiVisual/>')],
  [
    'right-to-left-table',
    () => xlsx([{ rows: rows({ A1: 1 }), before: '<sheetViews><sheetView rightToLeft="1"/></sheetViews>' }]),
  ],
  ['shading-simplified', () => slide('<a:gradFill/>')],
  ['text-effects', () => slide('', '<a:bodyPr><a:prstTxWarp prst="textArchUp"/></a:bodyPr>')],
  [
    'too-many-shapes',
    () =>
      page((own, file) =>
        own.node.addContentStream(file.context.register(file.context.stream('0 0 1 1 re f\n'.repeat(20_001)))),
      ),
  ],
  ['unsupported-picture', () => '<!DOCTYPE html><img src="data:image/svg+xml;base64,PHN2Zy8+">'],
  ['vertical-text', () => page((own) => own.drawText('Axis', { x: 300, y: 300, rotate: degrees(90) }))],
  ['vertical-text', () => table('', '<w:textDirection w:val="btLr"/>')],
  ['font-substituted', () => inFont('Arial'), typeset],
  ['missing-font', () => inFont('Frutiger'), typeset],
])('%s is warned of, and loses nothing (%#)', async (code, make, options) => {
  const { status, codes } = await converted(make(), { outputs: ['html'], ...options });
  expect([status, codes.filter((one) => one !== 'approximate-pages')]).toEqual(['ok', [code]]);
});

test('plain shapes and old but sound HTML are not warned of', async () => {
  const sources = [
    slide('<a:solidFill/>', '<a:bodyPr vert="horz"><a:prstTxWarp prst="textNoShape"/></a:bodyPr>'),
    '<html><body><p>Text<br/>more</body></html>',
  ];
  for (const source of sources) expect((await converted(source, { outputs: ['html'] })).codes).toEqual([]);
});

test('the letters of an Arabic ligature in a PDF come in the order of reading', async () => {
  const word = { letters: [...'طوط', '\ufccb', 'ا'], from: [100, 100], to: [160, 100], size: 20, afterSpace: false };
  expect((await converted(textLayerPdf({ width: 300, height: 300 }, [word]), { outputs: ['text'] })).text).toBe(
    'الخطوط\n',
  );
});
