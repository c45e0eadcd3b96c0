// The options of the outputs for people and for search.
import * as v from 'valibot';
import { flag, group, inRange, oneOf, path, UNBOUNDED, wholeNumber } from './option-parts.js';

const htmlEntries = {
  layout: v.optional(oneOf(['flow', 'positioned', 'pictures']), 'flow'),
  contents: v.optional(flag, false),
  pageFiles: v.optional(flag, false),
};

const templatesEntries = { html: v.optional(path), xml: v.optional(path) };

const searchEntries = { members: v.optional(flag, false) };

const chunksEntries = { size: wholeNumber(20, 1_000_000, 2000), overlap: v.optional(inRange(0, UNBOUNDED)) };

export const exportEntries = {
  html: group(htmlEntries),
  templates: group(templatesEntries),
  search: group(searchEntries),
  chunks: group(chunksEntries),
};

export const exportGroups = {
  html: htmlEntries,
  templates: templatesEntries,
  search: searchEntries,
  chunks: chunksEntries,
};
