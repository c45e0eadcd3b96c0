import { formats } from '../layers/core/conversion/routes.js';
import { EXIT, parseCommandLine, UsageError } from './arguments.js';
import { aligned, printJson } from './terminal.js';

export async function run(args: string[]): Promise<number> {
  const parsed = parseCommandLine(args, { json: { type: 'boolean' } });
  if (!parsed) return EXIT.ok;
  if (parsed.positionals.length > 0)
    throw new UsageError('formats takes no file. To name the format of one, use identify.');
  if (parsed.values.json) printJson(formats());
  else
    process.stdout.write(
      aligned([
        ['ID', 'READS', 'NAME', 'EXTENSIONS'],
        ...formats().map(({ id, reads, name, extensions }) => [id, reads, name, extensions.join(' ')]),
      ]),
    );
  return EXIT.ok;
}
