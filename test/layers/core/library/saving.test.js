import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open } from '../../../../layers/core/index.ts';
import { tar, zip } from '../../../fixtures/archives.js';
import { folderWith } from '../../../fixtures/folders.js';

const named = (names) => zip(names.map((name, index) => ({ name, content: `member ${index}` })));

async function save(archive, folder = folderWith()) {
  const out = join(folder, 'out');
  const saved = await (await open(await archive)).saveMembers(out);
  return { saved, folder, paths: saved.map(({ path }) => relative(out, path)) };
}

test('each awkward name gets a place of its own inside the folder', async () => {
  const cases = [
    ['../../up.txt', '__/__/up.txt'],
    ['/etc/passwd', 'etc/passwd'],
    ['C:\\Users\\a.txt', 'C_/Users/a.txt'],
    ['same.txt', 'same.txt'],
    ['same.txt', 'same (2).txt'],
    ['SAME.txt', 'SAME (3).txt'],
    ['same.txt/inner', 'same.txt (4)/inner'],
    ['etc', 'etc (2)'],
    ['\u00e9', '\u00e9'],
    ['e\u0301', 'e\u0301 (2)'],
    ['nul.txt', 'nul_.txt'],
    ['what?\n. ', 'what____'],
    ['.', 'unnamed'],
    [`${'é'.repeat(300)}.pdf`, `${'é'.repeat(97)}~.pdf`],
  ];
  const { paths, saved } = await save(named(cases.map(([name]) => name)));
  expect(paths).toEqual(cases.map(([, path]) => path));
  expect(saved.map(({ name }) => name)).toEqual(cases.map(([name]) => name));
});

test('whatever the names, nothing is lost and nothing leaves the folder', async () => {
  const segment = fc.constantFrom(
    '..',
    '.',
    '',
    'a',
    'A',
    'a (2)',
    'b.txt',
    'con',
    ' ',
    '\0',
    '~',
    'x'.repeat(300),
    'y'.repeat(190),
  );
  const name = fc
    .tuple(fc.array(segment, { maxLength: 30 }), fc.constantFrom('/', '\\'))
    .map(([parts, slash]) => parts.join(slash));
  const property = fc.asyncProperty(fc.array(name, { minLength: 1, maxLength: 12 }), async (names) => {
    const { saved, folder, paths } = await save(named(names));
    expect(saved.map(({ path }) => readFileSync(path, 'utf8'))).toEqual(names.map((_, index) => `member ${index}`));
    expect([readdirSync(folder), new Set(paths.map((path) => path.toLowerCase())).size]).toEqual([
      ['out'],
      names.length,
    ]);
    expect(paths.filter((path) => path.split('/').includes('..') || Buffer.byteLength(path) > 750)).toEqual([]);
  });
  await fc.assert(property, { seed: 11, numRuns: 60 });
});

test('a link becomes a text with its target, so that nothing can be written through it', async () => {
  const outside = folderWith();
  const { saved, paths } = await save(
    tar([
      { name: 'door', type: 'symlink', linkname: outside },
      { name: 'door/x', content: 'x' },
    ]),
  );
  expect([lstatSync(saved[0].path).isFile(), readFileSync(saved[0].path, 'utf8')]).toEqual([true, outside]);
  expect([paths[1], readdirSync(outside), statSync(saved[1].path).mtime]).toEqual([
    'door (2)/x',
    [],
    new Date('2024-03-01T09:30:00Z'),
  ]);
});

test('what is in the folder already is neither replaced nor followed', async () => {
  const [outside, folder] = [folderWith(), folderWith({ 'out/a.txt': 'mine', 'out/docs/old': '' })];
  symlinkSync(outside, join(folder, 'out/door'));
  symlinkSync(join(outside, 'new'), join(folder, 'out/b'));
  const { paths } = await save(named(['a.txt', 'door/x', 'b', 'docs/new']), folder);
  expect([paths, readFileSync(join(folder, 'out/a.txt'), 'utf8'), readdirSync(outside)]).toEqual([
    ['a (2).txt', 'door (2)/x', 'b (2)', 'docs/new'],
    'mine',
    [],
  ]);
});
