import officeCrypto from 'officecrypto-tool';
import { expect, test } from 'vitest';
import { compoundFile, streamsOf, u16 } from '../../../../fixtures/binary.js';
import { converted } from '../../../../fixtures/converted.js';
import { cryptoApi, lockedDoc, lockedPackage, lockedPpt, lockedXls } from '../../../../fixtures/encrypted.js';
import { officeFile } from '../../../../fixtures/folders.js';
import { label } from '../../../../fixtures/xls.js';

const SESAME = 'open sésame';
const sheets = { Cellar: Array.from({ length: 80 }, (_, row) => label(row, 0, `Keg ${row}`)) };
const encrypted = (name, options) => officeCrypto.encrypt(officeFile(name), options);

test.each([
  ['agile encryption', 'xlsx', SESAME, () => encrypted('ledger.xlsx', { password: SESAME }), '1,234.50'],
  [
    'agile encryption with a key longer than its hash',
    'pptx',
    SESAME,
    () => lockedPackage(officeFile('talk.pptx'), SESAME, 'AES', 256),
    'Harvest',
  ],
  [
    'agile encryption with 3DES',
    'docx',
    SESAME,
    () => lockedPackage(officeFile('manual.docx'), SESAME, '3DES', 192),
    'Boxed once',
  ],
  ['standard encryption', 'docx', SESAME, () => officeFile('locked.docx'), 'thirty days'],
  ['RC4', 'doc', SESAME, () => officeFile('locked.doc'), 'thirty days'],
  ['RC4', 'xls', SESAME, () => officeFile('locked.xls'), '1,234.50'],
  ['CryptoAPI', 'doc', SESAME, () => lockedDoc(officeFile('manual.doc'), cryptoApi(SESAME, 128)), 'Boxed once'],
  ['CryptoAPI with 40 bits', 'xls', SESAME, () => lockedXls(sheets, cryptoApi(SESAME, 40)), 'Keg 79'],
  ['CryptoAPI', 'ppt', SESAME, () => lockedPpt(officeFile('talk.ppt'), cryptoApi(SESAME, 128)), 'Speak slowly.'],
  ['XOR', 'doc', 'cider', () => lockedDoc(officeFile('manual.doc')), 'Boxed once'],
  ['XOR', 'xls', 'cider', () => lockedXls(sheets), 'Keg 79'],
  ['AES', 'odt', SESAME, () => officeFile('locked.odt'), 'thirty days'],
  ['Blowfish', 'odt', SESAME, () => officeFile('locked-blowfish.odt'), 'thirty days'],
  ['Argon2', 'odt', SESAME, () => officeFile('locked-argon2.odt'), 'thirty days'],
])('%s in %s needs a password, and opens with the one that fits', async (_, id, password, make, phrase) => {
  const file = make();
  expect((await converted(file)).error.code).toBe('password-required');
  expect((await converted(file, { passwords: ['wrong'] })).error.code).toBe('wrong-password');
  const opened = await converted(file, { passwords: ['', password, 'never tried'] });
  expect(opened).toMatchObject({ status: 'ok', format: { id }, text: expect.stringContaining(phrase) });
});

test.each([
  ['XOR', 'cider', undefined],
  ['CryptoAPI', SESAME, cryptoApi(SESAME, 128)],
])('the %s of our own fixtures is what another implementation undoes', async (_, password, scheme) => {
  const { Workbook: stream } = streamsOf(await officeCrypto.decrypt(lockedXls(sheets, scheme), { password }));
  expect(stream.includes(label(79, 0, 'Keg 79'))).toBe(true);
});

test("an encrypted presentation's pictures and properties are read too", async () => {
  const [plain, opened] = await Promise.all([
    converted(officeFile('talk.ppt')),
    converted(lockedPpt(officeFile('talk.ppt'), cryptoApi(SESAME, 128)), { passwords: [SESAME] }),
  ]);
  expect([opened.resources, opened.metadata.title]).toEqual([plain.resources, 'Harvest talk']);
});

test.each([
  ['xlsx', () => encrypted('ledger.xlsx', { password: 'VelvetSweatshop', type: 'standard' })],
  ['xls', () => lockedXls(sheets, cryptoApi('VelvetSweatshop', 128))],
])("an %s under Excel's built-in password opens without one", async (id, make) => {
  expect(await converted(make())).toMatchObject({ status: 'ok', format: { id } });
});

test.each([
  ['rights management', { '\x06DataSpaces/TransformInfo/DRMEncryptedTransform/\x06Primary': 'x' }],
  ['an add-in', { EncryptionInfo: u16(4, 3, 0, 0) }],
])('encryption by %s is named, and no password is asked for', async (cause, streams) => {
  const { error } = await converted(compoundFile({ EncryptedPackage: 'x', ...streams }));
  expect(error).toEqual({ code: 'unsupported-format', message: expect.stringContaining(cause) });
});
