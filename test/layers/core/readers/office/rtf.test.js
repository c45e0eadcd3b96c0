import { expect, test } from 'vitest';
import { converted, nodesOf } from '../../../../fixtures/converted.js';

const read = (body, options) =>
  converted(Buffer.from(`{\\rtf1\\ansi ${body}}`.replaceAll('¦', '\\'), 'latin1'), options);
const textOf = async (...args) => (await read(...args)).text.trimEnd();

// "¦" stands for a backslash, which JavaScript would take for its own before a "u".
test.each([
  ["the document's code page", "¦ansicpg1251 ¦'ff¦'e1", 'яб'],
  ["a font's code page", "{¦fonttbl{¦f0¦fcharset0 A;}{¦f1¦fcharset161 B;}}¦f0¦'e1{¦f1¦'e1}¦'e1", 'áαá'],
  ['two bytes, of which the second is a letter', "{¦fonttbl¦f0¦fcharset128 A;}¦f0¦'83e¦'83X", 'テス'],
  ['bytes that are not escaped', 'caf\xe9', 'café'],
  ['Unicode and its stand-ins', "¦u269?a{¦uc2¦u33529¦'c6¦'bb}¦uc0¦u955 b", 'ča苹λb'],
  ['a stand-in that is a control word, or missing', 'a¦u8212¦emdash b¦u233¦par c', 'a—bé\n\nc'],
  ['a pair of surrogates', '¦u-10179?¦u-8694?', '😊'],
  ['a symbol font', '{¦fonttbl{¦f0¦fcharset2 Symbol;}}{¦f0 abg}', 'αβγ'],
  ['escaped braces and special characters', '¦{¦¦¦}¦~¦ldblquote a¦-b¦rdblquote', '{\\}\u00a0“ab”'],
  ['binary data with braces in it', 'a{¦*¦data¦bin3 }}{}b', 'ab'],
  ['an unknown destination', 'a{¦*¦future x}{¦future y}', 'ay'],
  ['a field with no result', 'a{¦field{¦*¦fldinst SYMBOL 97 ¦¦f "Symbol"}{¦fldrslt}}', 'aα'],
  [
    'a word with its reading',
    '{¦field{¦*¦fldinst EQ ¦¦* jc2 ¦¦o¦¦ad(¦¦s¦¦up 9(ringo),apple)}{¦fldrslt}}',
    'apple (ringo)',
  ],
  ['a check box', '{¦field{¦*¦fldinst FORMCHECKBOX{¦*¦formfield{¦fftype1¦ffres25¦ffdefres1}}}{¦fldrslt}}', '☒'],
  [
    'a drop-down',
    '{¦field{¦*¦fldinst FORMDROPDOWN{¦*¦formfield{¦fftype2¦ffres1{¦*¦ffl a}{¦*¦ffl b}}}}{¦fldrslt}}',
    'b',
  ],
  ['a note with a mark of its own', 'a{¦super *}{¦footnote{¦super *} b}', 'a[*]\n\n[*] * b'],
  ["WordPad's lists", '{¦pntext 7)¦tab}{¦*¦pn¦pnlvlbody{¦pntxta )}}a¦par', '7) a'],
  ['a brace too many', 'a}¦par b', 'a\n\nb'],
])('%s', async (_, body, text) => {
  expect(await textOf(body)).toBe(text);
});

test.each(['utf8', 'utf16le'])('a file that a text editor saved as %s is read', async (encoding) => {
  const file = Buffer.from(`${encoding === 'utf8' ? '' : '\ufeff'}{\\rtf1\\ansi {\\b café} 苹果 😊}`, encoding);
  expect((await converted(file)).markdown).toBe('**café** 苹果 😊\n');
});

test('the option encoding decides where the file only says Western', async () => {
  expect(await textOf("¦ansicpg1252 ¦'ff", { encoding: 'windows-1251' })).toBe('я');
});

test('a heading is known by its style, whatever that is called', async () => {
  const { markdown } = await read(
    '{¦stylesheet{¦s1¦outlinelevel1 Kapitel;}{¦s2 heading 3;}}¦s1 A¦par¦pard¦s2 B¦par¦pard C',
  );
  expect(markdown).toBe('## A\n\n### B\n\nC\n');
});

test("Word's tables: a row's definition may follow its cells, and cells merge by flag or by width", async () => {
  const result = await read(
    '¦intbl a¦cell¦cell¦trowd¦trhdr¦clmgf¦cellx1000¦clmrg¦cellx2000¦row¦trowd¦cellx2000¦intbl b¦cell¦row¦trowd¦cellx1000¦cellx2000 c¦cell d¦cell¦row¦pard e',
  );
  expect(result.text).toBe('a\nb\nc\td\n\ne\n');
  expect(result.blocks[0].rows).toMatchObject([
    { header: true, cells: [{ columnSpan: 2 }] },
    { cells: [{ columnSpan: 2 }] },
    { cells: [{}, {}] },
  ]);
});

test('a picture comes once, and a bare bitmap becomes a BMP', async () => {
  const bitmap = `28000000${'01000000'.repeat(2)}01001800${'00'.repeat(24)}0000ff00`;
  const result = await read(
    `{¦*¦shppict{¦picscalex50¦pict¦dibitmap0¦picwgoal400 ${bitmap}}}{¦nonshppict{¦pict¦wmetafile8 00}}`,
  );
  expect(nodesOf(result, (node) => node.picture)).toMatchObject([{ picture: { mediaType: 'image/bmp', width: 10 } }]);
  expect(result.resources[0].bytes.readUInt32LE(10)).toBe(54);
});

test('properties prefer their Unicode twins, and a date that could be read two ways stays a text', async () => {
  const { metadata } = await read(
    '{¦info{¦upr{¦title ?}{¦*¦ud{¦title ¦u955?}}}{¦revtim¦yr2026¦mo3¦dy1¦hr9¦min5}{¦edmins2}{¦nofwords7}}{¦*¦userprops{¦propname Due}¦proptype64{¦staticval 01/02/2026}}a',
  );
  expect(metadata).toEqual({
    title: 'λ',
    modified: '2026-03-01T09:05:00',
    editingSeconds: 120,
    wordCount: 7,
    custom: { Due: '01/02/2026' },
    customTypes: { Due: 'text' },
  });
});

test('a file that breaks off keeps what it has', async () => {
  expect(await converted('{\\rtf1 First\\par{\\b Sec')).toMatchObject({ status: 'partial', text: 'First\n\nSec\n' });
});
