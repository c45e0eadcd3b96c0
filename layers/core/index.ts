/**
 * The engine, with no pipeline around it.
 *
 *     import { convert } from 'docmill';
 *     const { status, markdown } = await convert('report.docx', { outputs: ['markdown'] });
 *
 * Everything exported here is kept for good, so add to it sparingly.
 */
export { formats } from './conversion/routes.js';
export type { Conversion } from './library/conversion.js';
export { convert, identify, open } from './library/functions.js';
export type { Input } from './library/input.js';
export type { OpenFile } from './library/open-file.js';
export type { CallOptions, OpenOptions } from './library/options.js';
export { DocumentError, OptionsError } from './model/errors.js';
export type { Options } from './model/options.js';
