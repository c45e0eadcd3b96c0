import { messageOf, OptionsError } from '../model/errors.js';

/** JSON that a person wrote. Throws OptionsError, which gives the line and never quotes the text. */
export function parseSavedJson(text: string): unknown {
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
