import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { seeded } from '../../../fixtures/arbitraries.js';
import { converted } from '../../../fixtures/converted.js';

const MIXED = 'Größe: 5 €, “café” 日本語 😀\n\n\tindented\n';

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  '%s reads the same with and without its mark',
  async (encoding) => {
    const marked = await converted(iconv.encode(MIXED, encoding, { addBOM: true }));
    expect(marked).toMatchObject({ status: 'ok', text: MIXED, metadata: { encoding }, codes: [] });
    expect(await converted(iconv.encode(MIXED, encoding, { addBOM: false }))).toMatchObject({
      status: 'ok',
      text: MIXED,
    });
  },
);

test.each([
  ['windows-1252', 'It’s “quoted” – and costs 5 €.'],
  ['windows-1252', 'café'],
  ['macintosh', 'Die Bürger müssen größere Änderungen prüfen.'],
  ['cp850', 'Die Bürger müssen größere Änderungen prüfen.'],
  ['windows-1250', 'Děkuji za vaši zprávu, těším se na setkání.'],
  ['iso-8859-2', 'Zażółć gęślą jaźń'],
  ['windows-1254', 'Teşekkür ederim, görüşürüz'],
  ['windows-1251', 'Договор поставки товаров'],
  ['koi8-r', 'Договор поставки товаров'],
  ['ibm866', 'Договор поставки товаров'],
  ['windows-1253', 'Η συνάντηση είναι αύριο'],
  ['windows-1255', 'שלום עולם, מה שלומך היום?'],
  ['windows-1256', 'مرحبا بالعالم، كيف حالك اليوم؟'],
  ['windows-874', 'สวัสดีครับ วันนี้อากาศดีมาก'],
  ['shift_jis', '会議は明日の10時からです'],
  ['euc-jp', 'これは日本語のテキストです。'],
  ['gb18030', '我们明天上午开会，请准时到达。'],
  ['big5', '我們明天上午開會，請準時到達。'],
  ['euc-kr', '안녕하세요, 이것은 한국어 문서입니다.'],
  ['utf-16le', 'これは日本語のテキストです。'],
])('%s is guessed, and the guess is reported: %s', async (encoding, text) => {
  expect(await converted(iconv.encode(text, encoding))).toMatchObject({
    status: 'ok',
    text: `${text}\n`,
    codes: ['encoding-guessed'],
  });
});

test('EBCDIC is read', async () => {
  expect((await converted(Buffer.from('c885939396409481899586998194856b40f1f9f6f44b25', 'hex'))).text).toBe(
    'Hello mainframe, 1964.\n',
  );
});

test('the first accent may lie far into the file', async () => {
  const text = `${'plain line\n'.repeat(120_000)}déjà vu\n`;
  for (const encoding of ['latin1', 'utf8'])
    expect((await converted(Buffer.from(text, encoding), { outputs: ['text'] })).text === text).toBe(true);
});

test('a character or a line end that straddles two chunks stays whole', async () => {
  const start = 'x'.repeat(2 ** 20 - 1);
  for (const [typed, read] of [
    ['€ end', '€ end\n'],
    ['\r\nend', '\nend\n'],
  ]) {
    const { text, codes } = await converted(start + typed, { outputs: ['text'] });
    expect([text.slice(start.length), codes]).toEqual([read, []]);
  }
});

test('the option encoding replaces the guess, but does not garble a neighbour in UTF-8', async () => {
  expect(await converted(iconv.encode('Müller', 'cp850'), { encoding: 'cp850' })).toMatchObject({
    text: 'Müller\n',
    codes: [],
  });
  expect((await converted('Müller', { encoding: 'cp850' })).text).toBe('Müller\n');
});

test('a stray byte in UTF-8 costs one character, and is reported', async () => {
  const result = await converted(Buffer.concat([Buffer.from('é è ê ë '), Buffer.from([0xff])]));
  expect(result).toMatchObject({ status: 'partial', text: 'é è ê ë \ufffd\n', codes: ['invalid-characters'] });
});

test.each(['\n', '\r\n', '\r'])('%j ends a line', async (end) => {
  expect(await converted(`a${end}b${end}${end}c${end}`)).toMatchObject({
    text: 'a\nb\n\nc\n',
    markdown: 'a  \nb\n\nc\n',
  });
});

test('the text output is the text as typed, however it is cut into pieces', async () => {
  const stretch = fc.tuple(
    fc.constantFrom('a', '😀', 'a ', 'a\n', 'a\n\n', '\n', '\n\n\na', ' \n'),
    fc.constantFrom(1, 2, 3, 40_000, 65_535),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(stretch, { minLength: 1, maxLength: 4 }), async (stretches) => {
      const typed = `${stretches.map(([text, times]) => text.repeat(times)).join('')}\n`;
      expect((await converted(typed, { outputs: ['text'] })).text === typed).toBe(true);
    }),
    { ...seeded, numRuns: seeded.numRuns / 4 },
  );
});

test('a long log arrives in pieces, and is still one section and one paragraph', async () => {
  const { json, pages, markdown, html } = await converted('a line of the log\n'.repeat(20_000));
  expect(JSON.parse(json).sections.length).toBeGreaterThan(2);
  expect([pages.length, markdown.split('  \n').length, html.split('<p>').length - 1]).toEqual([1, 20_000, 1]);
});
