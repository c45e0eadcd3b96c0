import { OptionsError } from '../layers/core/model/errors.js';
import { type Options, parseOptions, type Settings } from '../layers/core/model/options.js';
import { HANDLER_MEGABYTES, HANDLER_SECONDS } from '../shared/aws/environment.js';

const CEILINGS = [
  ['seconds', 900 - HANDLER_SECONDS, 'a function runs for 900 seconds, and needs some to store its results'],
  ['memoryMegabytes', 10_240 - HANDLER_MEGABYTES, 'a function has at most 10,240 MB, and needs some beside its worker'],
  ['depth', 12, 'Lambda stops a function that one chain of events invokes about 16 times'],
] as const;

/** Of the 4 KB of a function's environment, the rest holds the names of queues and buckets. */
const LONGEST_OPTIONS_BYTES = 2500;

/** The options, checked against what Lambda can give. Throws OptionsError. */
export function deployableSettings(options: Options | undefined): Settings {
  const settings = parseOptions(options);
  if (settings.passwords.length > 0) {
    throw new OptionsError(
      'The option passwords cannot be deployed: they would stand in the template for anyone to read.',
    );
  }
  for (const [name, most, reason] of CEILINGS) {
    if (settings.limits[name] > most) {
      throw new OptionsError(
        `The option limits.${name} is ${settings.limits[name]}, but can be at most ${most} on AWS: ${reason}.`,
      );
    }
  }
  const bytes = Buffer.byteLength(JSON.stringify(settings));
  if (bytes > LONGEST_OPTIONS_BYTES) {
    throw new OptionsError(
      `The options take ${bytes} bytes as JSON, but a function's environment has room for ${LONGEST_OPTIONS_BYTES}.`,
    );
  }
  return settings;
}
