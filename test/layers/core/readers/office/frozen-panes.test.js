// In each file, the first sheet has two rows and a column frozen, and the second is only split.
import { expect, test } from 'vitest';
import { zip } from '../../../../fixtures/archives.js';
import { bytes, f64, u8, u32, utf16 } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { officeFile } from '../../../../fixtures/folders.js';
import { odf, odfPart } from '../../../../fixtures/odf.js';
import { packageEntries } from '../../../../fixtures/package.js';
import { xlsx } from '../../../../fixtures/xlsx.js';

const ofXlsx = () =>
  xlsx(
    ['xSplit="1" ySplit="2" state="frozen"', 'ySplit="600"'].map((pane) => ({
      rows: '',
      before: `<sheetViews><sheetView><pane ${pane}/></sheetView></sheetViews>`,
    })),
  );

function ofXlsb() {
  const record = (type, ...fields) => bytes(u8(type, 1, bytes(fields).length), fields);
  const text = (value) => [u32(value.length), utf16(value)];
  const ids = ['a', 'b'];
  return zip(
    packageEntries('xl', 'ms-excel.sheet.binary.macroEnabled.main', {
      target: 'workbook.bin',
      content: bytes(ids.map((id) => record(156, u32(0, 1), text(id), text(id)))),
      related: ids.map((id) => ({
        id,
        kind: 'worksheet',
        target: `${id}.bin`,
        content: record(151, f64(1), f64(2), u32(2, 1, 0), u8(id === 'a' ? 3 : 0)),
      })),
    }),
  );
}

function ofOds() {
  const item = ([name, value]) => `<config:config-item config:name="${name}">${value}</config:config-item>`;
  const table = (mode) =>
    `<config:config-item-map-entry config:name="S${mode}">${Object.entries({ HorizontalSplitMode: mode, HorizontalSplitPosition: 1, VerticalSplitMode: mode, VerticalSplitPosition: 2 }).map(item).join('')}</config:config-item-map-entry>`;
  const settings = `<office:settings><config:config-item-map-named config:name="Tables">${table(2)}${table(1)}</config:config-item-map-named></office:settings>`;
  return odf('spreadsheet', '<table:table table:name="S2"/><table:table table:name="S1"/>', {
    'settings.xml': odfPart('office:document-settings', settings),
  });
}

function ofExcel2003() {
  const sheet = (name, freeze) =>
    `<Worksheet ss:Name="${name}"><x:WorksheetOptions>${freeze}<x:SplitHorizontal>2</x:SplitHorizontal><x:SplitVertical>1</x:SplitVertical></x:WorksheetOptions></Worksheet>`;
  const own = 'urn:schemas-microsoft-com:office';
  return `<?xml version="1.0"?><Workbook xmlns="${own}:spreadsheet" xmlns:ss="${own}:spreadsheet" xmlns:x="${own}:excel">${sheet('A', '<x:FreezePanes/>')}${sheet('B', '')}</Workbook>`;
}

test.each([
  ['XLSX', ofXlsx],
  ['XLSB', ofXlsb],
  ['XLS', () => officeFile('frozen.xls')],
  ['ODS', ofOds],
  ['Excel 2003 XML', ofExcel2003],
])('%s says which rows and columns are frozen', async (_, content) => {
  const { json } = await converted(content(), { outputs: ['json'] });
  expect(JSON.parse(json).sections.map(({ frozen }) => frozen)).toEqual([{ rows: 2, columns: 1 }, undefined]);
});
