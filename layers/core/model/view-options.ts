// The options of the web view.
import * as v from 'valibot';
import { flag, group, matching, oneOf, wholeNumber } from './option-parts.js';

const address = matching(/^\S(.*\S)?$/, 'an address');
const addresses = v.optional(v.array(address, 'a list of addresses'), []);

const isPlain = (value: unknown) => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);

export const viewEntries = {
  structure: v.optional(oneOf(['chunked', 'single', 'streamed']), 'chunked'),
  layout: v.optional(oneOf(['auto', 'pages', 'flow']), 'auto'),
  dpi: wholeNumber(24, 1200, 144),
  toolbar: v.optional(flag, true),
  scriptsBefore: addresses,
  scriptsAfter: addresses,
  stylesheets: addresses,
  assetsUrl: v.optional(address),
  fontsUrl: v.optional(address),
  data: v.optional(
    v.custom<Record<string, string | number | boolean>>(
      (value) =>
        typeof value === 'object' && value !== null && !Array.isArray(value) && Object.values(value).every(isPlain),
      'an object whose values are strings, numbers, true or false',
    ),
  ),
};

export const viewGroup = group(viewEntries);
