import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { zip, zipByLibrary } from '../fixtures/archives.js';
import { filePart, mail, multipart, textPart } from '../fixtures/mail.js';
import { workspace } from '../fixtures/workspace.js';

const message = mail(multipart('mixed', textPart('Hello'), filePart('table.csv', 'a,b')));
const files = { 'in.zip': zip({ 'docs/': '', 'docs/a.txt': 'A', '../\x1b[2Jmail.eml': message }) };
const lockedFiles = async () => ({
  'in.zip': await zipByLibrary([
    ['a.txt', 'A', { password: 'key' }],
    ['b.txt', 'B'],
  ]),
});

describe('list', () => {
  test('shows the whole tree with addresses, and names cannot steer the terminal', () => {
    const { status, stdout } = workspace(files).docmill('list', 'in.zip');
    expect([
      status,
      stdout
        .split('\n')
        .slice(2)
        .map((line) => line.split(/ {2,}/)),
    ]).toEqual([
      0,
      [
        ['', '2024-03-01T09:30:00', 'docs/', '[folder]'],
        ['?item.1', '1', '2024-03-01T09:30:00', 'text', 'docs/a.txt'],
        ['?item.2', String(message.length), '2024-03-01T09:30:00', 'eml', '../\\u001b[2Jmail.eml'],
        ['?item.2?item.1', '3', 'csv', 'table.csv'],
        [''],
      ],
    ]);
  });

  test('as JSON, to a depth, and from an address', () => {
    const { docmill } = workspace(files);
    const list = (...args) => JSON.parse(docmill('list', '--json', ...args).stdout);
    expect(list('in.zip', '--depth', '1').entries[2]).toEqual({
      kind: 'file',
      number: 2,
      address: 'in.zip?item.2',
      name: '../\x1b[2Jmail.eml',
      modified: '2024-03-01T09:30:00',
      size: message.length,
      encrypted: false,
      unsupportedCompression: false,
    });
    expect(list('in.zip?item.2')).toMatchObject({
      format: 'eml',
      entries: [{ address: 'in.zip?item.2?item.1', format: 'csv' }],
    });
  });

  test('of a file that nothing reads, it says why there is no tree', () => {
    const { docmill } = workspace({ 'mail.nsf': Buffer.from([0x1a, 0, 0, 4, 0, 0, 1, 2]) });
    expect(docmill('list', 'mail.nsf')).toMatchObject({ status: 1, stderr: expect.stringContaining('DXL') });
  });

  test('a locked member is flagged, and fails only where it has to be opened', async () => {
    const { docmill } = workspace(await lockedFiles());
    expect(docmill('list', 'in.zip', '--depth', '1')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('a.txt  [encrypted]'),
    });
    expect(docmill('list', 'in.zip')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^in.zip\?item.1: .*--password/),
    });
    expect(docmill('list', 'in.zip', '--password', 'key').status).toBe(0);
  });
});

describe('extract', () => {
  test('saves the members inside the folder, and theirs too if asked', () => {
    const { docmill, read, path, temporary } = workspace(files);
    const { status, stdout, stderr } = docmill('extract', 'in.zip', '--out', 'out', '--depth', 'all', '--json');
    expect([status, read('out/docs/a.txt'), read('out/__/_[2Jmail.eml.contents/table.csv')]).toEqual([0, 'A', 'a,b']);
    expect(JSON.parse(stdout).saved[2]).toMatchObject({
      name: '../\x1b[2Jmail.eml',
      path: path('out/__/_[2Jmail.eml'),
    });
    expect([stderr, readdirSync(path('.')), readdirSync(temporary)]).toEqual([
      expect.stringMatching(/^3 files saved in out\. 1 had to be renamed/),
      ['in.zip', 'out'],
      [],
    ]);
  });

  test('gives one member by its address, on standard output or in a folder', () => {
    const { docmill, read } = workspace(files);
    expect(docmill('extract', 'in.zip?item.2?item.1')).toMatchObject({ status: 0, stdout: 'a,b', stderr: '' });
    expect([docmill('extract', 'in.zip?item.1', '--out', 'out').status, read('out/a.txt')]).toEqual([0, 'A']);
  });

  test('a locked member costs only itself, and a limit keeps what is out', async () => {
    const { docmill, path } = workspace({ ...(await lockedFiles()), 'one.json': '{"limits":{"unpackedBytes":1}}' });
    expect([docmill('extract', 'in.zip', '--out', 'out').status, readdirSync(path('out'))]).toEqual([1, ['b.txt']]);
    const limited = docmill('extract', 'in.zip', '--out', 'few', '--password', 'key', '--config', 'one.json');
    expect([limited.status, limited.stderr, readdirSync(path('few'))]).toEqual([
      1,
      expect.stringContaining('limits.unpackedBytes'),
      ['a.txt'],
    ]);
  });
});

describe('addresses', () => {
  test('convert and identify take them', () => {
    const { docmill, manifest, read } = workspace(files);
    expect(docmill('convert', 'in.zip?item.1').stdout).toBe('A\n');
    expect(docmill('identify', 'in.zip?item.2.1').stdout).toContain('(csv,');
    const convert = () =>
      JSON.parse(docmill('convert', 'in.zip?item.2', '--out', 'out', '--originals', '--json').stdout);
    expect([convert().upToDate, convert().upToDate]).toEqual([0, 1]);
    expect([manifest('in.zip?item.2').source.name, read('out/in.zip?item.2/items/1/original.csv')]).toEqual([
      '../\x1b[2Jmail.eml',
      'a,b',
    ]);
  });

  test('a member that cannot be had gets a failed manifest', async () => {
    const { docmill, manifest } = workspace(await lockedFiles());
    expect([docmill('convert', 'in.zip?item.1', '--out', 'out').status, manifest('in.zip?item.1').error.code]).toEqual([
      1,
      'password-required',
    ]);
    expect([
      docmill('convert', 'in.zip?item.1', '--out', 'out', '--password', 'key').status,
      manifest('in.zip?item.1').status,
    ]).toEqual([0, 'ok']);
  });

  test.each([
    [['convert', 'in.zip?item.3'], 'There is no member 3: in.zip has 2.'],
    [['extract', 'in.zip?item.0', '--out', 'out'], 'numbered from 1'],
    [['list', 'none.zip?item.1'], 'none.zip: there is no such file'],
    [['extract', 'in.zip'], '--out'],
    [['list', 'in.zip', '--depth', '0'], '--depth'],
  ])('%j is a wrong call', (args, message) => {
    const { docmill, path } = workspace(files);
    expect([docmill(...args), readdirSync(path('.'))]).toMatchObject([
      { status: 2, stderr: expect.stringContaining(message) },
      ['in.zip'],
    ]);
  });
});
