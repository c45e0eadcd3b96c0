import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Progress } from '../../cli/progress.ts';
import { zip, zipByLibrary } from '../fixtures/archives.js';
import { officeFile, sample } from '../fixtures/folders.js';
import { pdf } from '../fixtures/pdf.js';
import { version, workspace } from '../fixtures/workspace.js';

describe('convert into a folder', () => {
  test('results lie under their names, and nothing else is left behind', () => {
    const { docmill, read, manifest, temporary } = workspace({
      'in/sub/a.txt': 'A',
      'other/inbox.zip': sample('inbox.zip'),
    });
    const { status, stdout, stderr } = docmill('convert', 'in', 'other/inbox.zip', '--out', 'out');
    expect([status, stdout, readdirSync(temporary)]).toEqual([0, '', []]);
    expect(stderr).toMatch(/^2 files, 5 documents in all: 5 ok\./);
    expect(manifest('sub/a.txt').files).toMatchObject({
      text: [{ url: 'text.txt', size: 2 }],
      markdown: [{ url: 'document.md' }],
    });
    expect(manifest('inbox.zip').children[0]).toEqual({ name: 'mail/report.eml', manifest: 'items/1/manifest.json' });
    expect(read('out/inbox.zip/items/1/items/1/document.md')).toContain('# Orchard report');
  });

  test('the summary names each failure and its remedy, and the others are converted', async () => {
    const { convert, read, path } = workspace({
      'in/empty': '',
      'in/good.txt': 'Good',
      'in/locked.zip': await zipByLibrary([['a', 'x', { password: 'x' }]]),
      'in/mixed.zip': zip({ 'bad\x1b[2J\n.pdf': '%PDF-1.4 no more' }),
    });
    symlinkSync('nowhere', path('in/dangling'));
    const { status, stderr } = convert();
    expect([status, read('out/good.txt/text.txt')]).toEqual([1, 'Good\n']);
    expect(stderr).toMatch(/Failed \(empty\): The file is empty.*\n {2}empty\n/);
    expect(stderr).toMatch(/Failed \(unreadable\): .*broken link.*\n {2}dangling\n/);
    expect(stderr).toMatch(/Failed \(password-required\): .*--password.*\n {2}locked\.zip\nFailed/);
    expect(stderr).toContain('\n  mixed.zip > bad\\u001b[2J\\u000a.pdf\n');
  });

  test('an unsupported file has a manifest, and is no failure', () => {
    const { convert, manifest } = workspace({ 'in/a': 'ITOLITLS\x01\0\0\0' });
    expect([convert().status, manifest('a').status, manifest('a').format.id]).toEqual([0, 'unsupported', 'lit']);
  });

  test("members' names never become paths", () => {
    const { convert, path } = workspace({ 'in/a.zip': zip({ '../../../escaped.txt': 'x', 'manifest.json': '{}' }) });
    convert('--to', 'text');
    const written = readdirSync(path(''), { recursive: true }).filter((name) => statSync(path(name)).isFile());
    const results = ['', 'items/1/', 'items/2/'].flatMap((folder) => [
      `out/a.zip/${folder}manifest.json`,
      `out/a.zip/${folder}text.txt`,
    ]);
    expect(written.sort()).toEqual(['in/a.zip', ...results].sort());
  });

  test('a pipe is skipped, a loop of links ends, and the output folder is not read', () => {
    const { docmill, path } = workspace({ 'in/a.txt': 'A' });
    execFileSync('mkfifo', [path('in/pipe')]);
    symlinkSync('.', path('in/loop'));
    docmill('convert', 'in', '--out', 'in/out');
    const { stdout, stderr } = docmill('convert', 'in', '--out', 'in/out', '--json');
    expect(JSON.parse(stdout).results.map(({ name }) => name)).toEqual(['a.txt']);
    expect(stderr).toContain('pipe: it is a pipe');
  });

  test('a result that cannot be written is a failure with its cause', () => {
    const { convert, read } = workspace({ 'in/a': 'A', 'in/b': 'B', 'out/a': 'in the way' });
    expect(convert()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/could not be written whole \(ENOTDIR.*\n {2}a\n/),
    });
    expect([read('out/a'), read('out/b/text.txt')]).toEqual(['in the way', 'B\n']);
  });

  test('a password is taken as typed', async () => {
    const { convert, read } = workspace({
      'in/a.zip': await zipByLibrary([['a', 'Open', { password: '--two words ' }]]),
    });
    expect(convert().status).toBe(1);
    expect(convert('--password', 'wrong', '--password', '--two words ').status).toBe(0);
    expect(read('out/a.zip/items/1/text.txt')).toBe('Open\n');
  });

  test('a configuration file is read however it was saved, and flags win over it', () => {
    const config = Buffer.from('\ufeff{\r\n"outputs": ["html"], "fields": {"lieu": "Orléans"}}', 'utf16le');
    const { convert, manifest } = workspace({ 'in/a': 'A', config });
    convert('--config', 'config');
    expect([Object.keys(manifest('a').files), manifest('a').enrichment.fields]).toEqual([
      ['html'],
      { lieu: 'Orléans' },
    ]);
    convert('--config', 'config', '--to', 'json');
    expect(Object.keys(manifest('a').files)).toEqual(['json']);
  });
});

describe('a second run', () => {
  test('skips what is up to date, unless forced, and still reports a failure', () => {
    const { convert, upToDate, path } = workspace({ 'in/a': 'A', 'in/b': '' });
    convert();
    const written = statSync(path('out/a/manifest.json')).mtimeMs;
    expect(convert()).toMatchObject({ status: 1, stderr: expect.stringContaining('2 files (2 up to date)') });
    expect(statSync(path('out/a/manifest.json')).mtimeMs).toBe(written);
    expect(upToDate('--force')).toEqual([false, false]);
  });

  test('notices changed content under the same size and time', () => {
    const { convert, upToDate, path, read } = workspace({ 'in/a': 'A', 'in/b': 'B' });
    utimesSync(path('in/a'), 1000, 1000);
    convert();
    writeFileSync(path('in/a'), 'Z');
    utimesSync(path('in/a'), 1000, 1000);
    expect([upToDate(), read('out/a/text.txt')]).toEqual([[false, true], 'Z\n']);
  });

  test('finishes a tree that lacks a manifest or a file', () => {
    const { convert, upToDate, path, read } = workspace({ 'in/a.zip': zip({ x: 'X' }), 'in/b': 'B' });
    convert();
    rmSync(path('out/a.zip/items/1/manifest.json'));
    rmSync(path('out/b/text.txt'));
    expect([upToDate(), upToDate(), read('out/b/text.txt')]).toEqual([[false, false], [true, true], 'B\n']);
  });

  test("clears the old result's files, and no others", () => {
    const { convert, path } = workspace({ 'in/a.zip': zip({ x: 'X' }), 'out/a.zip/notes.txt': 'mine' });
    convert();
    writeFileSync(path('in/a.zip'), 'Now text');
    convert('--to', 'html');
    expect(readdirSync(path('out/a.zip')).sort()).toEqual(['document.html', 'manifest.json', 'notes.txt']);
  });

  test("leaves a user's own folders alone, though they have the names of ours", () => {
    const { convert, read } = workspace({
      'in/a': 'A',
      'out/a/pictures/holiday.jpg': 'mine',
      'out/a/items/list.txt': 'mine',
    });
    convert();
    convert('--force');
    expect([read('out/a/pictures/holiday.jpg'), read('out/a/items/list.txt')]).toEqual(['mine', 'mine']);
  });
});

describe('convert to standard output', () => {
  test('--pages selects the pages of a PDF', async () => {
    const { docmill } = workspace({ 'a.pdf': await pdf([['One.'], ['Two.'], ['Three.']]) });
    expect(docmill('convert', 'a.pdf', '--pages', 'except 2').stdout).toBe('One.\n\nThree.\n');
    expect(docmill('convert', 'a.pdf', '--pages', 'two')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a list of pages'),
    });
  });

  test("damaged entries in a PDF's list of pages do not end the worker", async () => {
    const whole = (await pdf([['One.'], ['Two.'], ['Three.']])).toString('latin1');
    const { docmill } = workspace({
      'a.pdf': Buffer.from(whole.replace(/(\/Kids \[ \d+ 0 R \d+) 0( R \d+) 0/, '$1 7$2 7'), 'latin1'),
    });
    expect(docmill('convert', 'a.pdf')).toMatchObject({ status: 0, stdout: expect.stringContaining('One.') });
  });

  test('--revisions decides what becomes of tracked changes', () => {
    const { docmill } = workspace({ 'a.odt': officeFile('tracked.odt') });
    expect(docmill('convert', 'a.odt', '--revisions', 'reject').stdout).toContain('Pay in ten days.');
    expect(docmill('convert', 'a.odt', '--revisions', 'show', '--to', 'changes').stdout).toContain('>ten</del>');
    expect(docmill('convert', 'a.odt', '--to', 'changes').status).toBe(2);
  });

  test('prints the one output, and says what it leaves out', () => {
    const { docmill } = workspace({ 'r.docx': sample('orchard-report.docx'), 'a.zip': zip({ x: 'X' }) });
    expect(docmill('convert', 'r.docx', '--to', 'markdown')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringContaining('# Orchard report\n'),
    });
    expect(docmill('convert', 'r.docx', '--to', 'html').stdout).toContain('<img src="data:image/png;base64,');
    expect(docmill('convert', 'a.zip')).toMatchObject({
      stdout: expect.stringContaining('x\t1'),
      stderr: expect.stringContaining('It holds 1 file'),
    });
  });

  test('a bad file prints nothing, and ends with 1', () => {
    expect(workspace({ a: '' }).docmill('convert', 'a')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('(empty)'),
    });
  });
});

test.each([
  [['frobnicate'], 'Unknown command "frobnicate"'],
  [['convert'], 'Name a file'],
  [['convert', 'in', '--out', 'out', '--fast'], "Unknown option '--fast'"],
  [['convert', 'missing', '--out', 'out'], 'missing: there is no such file'],
  [['convert', 'in', '--out', 'out', '--to', 'docx'], '--to takes text, markdown'],
  [['convert', 'in', '--out', 'out', '--jobs', '0'], '--jobs takes a whole number'],
  [['convert', 'in', '--out', 'out', '--config', 'typo.json'], 'typo.json: Unknown option "output"'],
  [['convert', 'in', '--out', 'out', '--config', 'comma.json'], 'not valid JSON on line 3'],
  [['convert', 'in', '--out', 'out', '--config', 'absent.json'], 'no such configuration file'],
  [['convert', 'in', 'twin', '--out', 'out'], 'would both be written to'],
  [['convert', 'in', '--out', 'in'], 'would be written over the source'],
  [['convert', 'in'], 'Without --out, name one ordinary file'],
  [['convert', 'in/a', '--to', 'text,html'], 'Without --out, name one output'],
])('%j is a wrong call, and writes nothing', (args, message) => {
  const { docmill, path, read } = workspace({
    'in/a': 'A',
    'twin/a': 'B',
    'typo.json': '{"output": []}',
    'comma.json': '{\n"outputs": [],\n}',
  });
  expect(docmill(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect([existsSync(path('out')), read('in/a')]).toEqual([false, 'A']);
});

test('identify names formats by content', () => {
  const { docmill } = workspace({ 'a.txt': sample('harvest.png') });
  expect(docmill('identify', 'a.txt').stdout).toBe('a.txt: PNG image (png, image/png)\n');
  expect(JSON.parse(docmill('identify', 'a.txt', '--json').stdout)).toMatchObject([
    { file: 'a.txt', id: 'png', family: 'image', reads: 'metadata' },
  ]);
});

test('formats lists what each yields', () => {
  const { docmill } = workspace();
  const listed = JSON.parse(docmill('formats', '--json').stdout);
  expect(listed).toContainEqual({
    id: 'pdf',
    name: 'PDF document',
    mediaType: 'application/pdf',
    family: 'pdf',
    extensions: ['pdf', 'ai'],
    reads: 'text',
  });
  expect(['zip', 'png', 'exe'].map((id) => listed.find((format) => format.id === id).reads)).toEqual([
    'members',
    'metadata',
    'none',
  ]);
  expect(docmill('formats').stdout).toMatch(/^tar +members +Tar archive +tar$/m);
});

test("help has examples, and the version is the package's", () => {
  const { docmill } = workspace();
  for (const args of [['--help'], ['convert', '-h']])
    expect(docmill(...args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Examples\n  docmill convert'),
    });
  expect(docmill('--version').stdout).toBe(`${version}\n`);
});

test('the progress bar shows on a terminal, and nowhere else', () => {
  const shownOn = (isTTY) => {
    const written = [];
    new Progress(4, { isTTY, write: (text) => written.push(text) }).clear();
    return written.join('');
  };
  expect([shownOn(true), shownOn(false)]).toEqual([expect.stringMatching(/░{30} 0\/4 documents/), '']);
});
