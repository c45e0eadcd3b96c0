import { withFileSource } from '../layers/core/bytes/source.js';
import { readText } from '../layers/core/bytes/text.js';
import { messageOf, OptionsError } from '../layers/core/model/errors.js';
import { type Options, parseOptions } from '../layers/core/model/options.js';
import { Warnings } from '../layers/core/model/warnings.js';

/** A configuration file, in whatever encoding an editor saved it. Throws OptionsError, which names the file. */
export async function readOptionsFile(path: string): Promise<Options> {
  try {
    const { text } = await withFileSource({ path }, (source) => readText(source, {}, new Warnings()));
    const options = parseJson(text);
    parseOptions(options);
    return options;
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new OptionsError(`${path}: ${isMissing ? 'There is no such configuration file.' : messageOf(error)}`);
  }
}

function parseJson(text: string): Options {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? ` on line ${text.slice(0, Number(position)).split('\n').length}` : '';
    // V8 quotes the text around the fault, where there may be a password.
    const reason = messageOf(error).replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, '');
    throw new OptionsError(
      `This is not valid JSON${place}: ${reason}. JSON allows no comments, and no comma after the last item.`,
    );
  }
}
