import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectPath } from './fixtures/folders.js';

/** Runs a module as a user's program would, against the built package. */
const run = (code) =>
  JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', code], { cwd: projectPath(''), encoding: 'utf8' }),
  );

test('the package exports what it means to keep, and no more', () => {
  expect(
    run(
      `console.log(JSON.stringify([Object.keys(await import('docmill')), Object.keys(await import('docmill/cdk')), Object.keys(await import('docmill/viewer'))]))`,
    ),
  ).toEqual([
    ['DocumentError', 'OptionsError', 'convert', 'formats', 'identify', 'open'],
    ['ConversionPipeline'],
    ['createViewer'],
  ]);
});

test('a program can convert a file and then its members', () => {
  const program = `
    import { convert } from 'docmill';
    const { members } = await convert('demo/samples/inbox.zip');
    console.log(JSON.stringify((await convert(members[0])).metadata.subject));`;
  expect(run(program)).toBe('This year’s report');
});

test('with no library but those for the options, a text file lacks only its thumbnail', () => {
  const hook = `export function resolve(name, context, next) { if (/^(?!node:|docmill|valibot|fastest)[@a-z]/.test(name)) throw new Error(name); return next(name, context); }`;
  const program = `
    (await import('node:module')).register('data:text/javascript,' + ${JSON.stringify(encodeURIComponent(hook))});
    const { convert } = await import('docmill');
    const results = [await convert(Buffer.from('Café'), { outputs: ['text', 'markdown'] }), await convert(Buffer.from('Café'))];
    console.log(JSON.stringify(results));`;
  expect(run(program)).toMatchObject([
    { status: 'ok', text: 'Café\n', warnings: [] },
    { status: 'ok', text: 'Café\n', warnings: [{ code: 'no-pages' }] },
  ]);
});
