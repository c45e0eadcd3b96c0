import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { withFallback } from '../layers/core/conversion/fallback.js';
import { DocumentError } from '../layers/core/model/errors.js';
import { Supervisor } from '../layers/core/worker/supervisor.js';
import { isPageOutput } from '../layers/core/writers/pages/page-writers.js';
import { EXIT, UsageError } from './arguments.js';
import { isAddress, namedFile, requireExisting } from './named-file.js';
import { loadSettings, type OptionFlags } from './settings.js';
import { temporaryFolder } from './temporary-folder.js';
import { counted, printable, tell } from './terminal.js';

/** `convert` without `--out`: one output of one file, on standard output. */
export async function printOneOutput([given = '', ...morePaths]: string[], flags: OptionFlags): Promise<number> {
  const settings = await loadSettings(flags, { outputs: ['text'] });
  const [output, ...moreOutputs] = settings.outputs;
  if (morePaths.length > 0 || !(isAddress(given) || (await requireExisting(given)).isFile()))
    throw new UsageError('Without --out, name one ordinary file. For more, add --out DIR.');
  if (!output || moreOutputs.length > 0)
    throw new UsageError('Without --out, name one output with --to. For more, add --out DIR.');
  if (isPageOutput(output) && process.stdout.isTTY)
    throw new UsageError(`The output ${output} is not text. Redirect it to a file, or add --out DIR.`);
  // No files can lie beside standard output. A page should still show its pictures; text for a model should stay small.
  if (settings.pictures === 'files') settings.pictures = output === 'html' ? 'embed' : 'omit';

  const { name, path, size, ...unpacking } = await namedFile(given, settings);
  const say = (message: string) => tell(printable(`${basename(given)}: ${message}`));
  const folder = await temporaryFolder();
  const supervisor = new Supervisor(1, settings.limits);
  let members = 0;
  const member = ({ number }: { number: number }, written: string) => {
    members = number;
    return rm(written);
  };
  try {
    if (unpacking.error) throw new DocumentError(unpacking.error.code, unpacking.error.message);
    const { format, warnings } = withFallback(
      await supervisor.run('identify', { name, size, path }),
      settings.fallbackFormat,
    );
    const { report } = await supervisor.run(
      'convert',
      { name, path, format, settings, folder, wantsHash: false },
      { host: { member } },
    );
    const [file, ...moreFiles] = report.files[output] ?? [];
    if (moreFiles.length > 0)
      throw new UsageError(`The file has ${moreFiles.length + 1} pages. Add --out DIR, or choose one with --pages.`);
    if (file) await pipeline(createReadStream(join(folder, file.name)), process.stdout, { end: false });
    for (const { code, message } of [
      ...unpacking.warnings,
      ...warnings,
      ...report.warnings,
      ...(report.error ? [report.error] : []),
    ])
      say(`${message} (${code})`);
    if (members > 0) say(`It holds ${counted(members, 'file')}, not shown here. Add --out DIR to convert those too.`);
    if (!file && !report.error) say(`This file has no ${output}.`);
    return file && !report.error ? EXIT.ok : EXIT.failed;
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    say(`${error.message} (${error.code})`);
    return EXIT.failed;
  } finally {
    supervisor.close();
  }
}
