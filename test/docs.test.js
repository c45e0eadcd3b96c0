import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formats } from '../layers/core/index.ts';
import { errorCodes } from '../layers/core/model/errors.ts';
import { outputNames, parseOptions } from '../layers/core/model/options.ts';
import { viewEntries } from '../layers/core/model/view-options.ts';
import { isLoss, warningCodes } from '../layers/core/model/warnings.ts';
import { POINTER_EVENTS } from '../layers/viewer/events.ts';
import { usualOptions } from '../layers/viewer/options.ts';
import { projectPath } from './fixtures/folders.js';
import { formatList } from './format-list.js';

const page = (name) => readFileSync(projectPath(`docs/${name}.md`), 'utf8');
const missingFrom = (name, phrases) => phrases.filter((phrase) => !page(name).includes(phrase));

test('the manual has every error, and every warning with whether it is a loss', () => {
  const warnings = warningCodes.map((code) => `| \`${code}\` | ${isLoss({ code }) ? 'yes' : 'no'} |`);
  expect(missingFrom('manifest', [...errorCodes.map((code) => `| \`${code}\` |`), ...warnings])).toEqual([]);
});

test('the manual has every option and output, and every limit with its default', () => {
  const { limits, ...options } = parseOptions({ encoding: 'utf-8' });
  const defaults = Object.entries(limits).map(
    ([name, value]) => `| \`limits.${name}\` | ${value.toLocaleString('en')} |`,
  );
  expect(missingFrom('options', [...Object.keys(options).map((name) => `| \`${name}\` |`), ...defaults])).toEqual([]);
  expect(
    missingFrom(
      'outputs',
      outputNames.map((name) => `## ${name}\n`),
    ),
  ).toEqual([]);
});

test('the manual has every option of the view, and every member, event and option of the viewer', async () => {
  const { createViewer } = await import('../dist/layers/viewer/index.js');
  const { local: _, ...namespaces } = createViewer();
  const members = Object.entries(namespaces).flatMap(([outer, inner]) =>
    Object.keys(inner)
      .filter((name) => !name.endsWith('EventListener'))
      .map((name) => `\`${outer}.${name}(`),
  );
  const quoted = (names) => names.map((name) => `\`${name}\``);
  expect(missingFrom('viewer', [...members, ...quoted([...Object.keys(usualOptions()), ...POINTER_EVENTS])])).toEqual(
    [],
  );
  expect(missingFrom('view', quoted(Object.keys(viewEntries)))).toEqual([]);
});

test('the list of formats is that of the command', async () => {
  await expect(formatList(formats())).toMatchFileSnapshot(projectPath('docs/format-list.md'));
});
