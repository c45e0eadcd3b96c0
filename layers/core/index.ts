/**
 * The engine, with no pipeline around it.
 *
 *     import { convert } from 'docmill';
 *     const { status, markdown } = await convert('report.docx', { outputs: ['markdown'] });
 *
 * Everything exported here is kept for good, so add to it sparingly.
 */
export { type Conversion, convert, type Input, identify } from './conversion/in-memory.js';
export { formats } from './conversion/routes.js';
export { OptionsError } from './model/errors.js';
export type { Options } from './model/options.js';
