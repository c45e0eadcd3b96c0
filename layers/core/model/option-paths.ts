import { resolve } from 'node:path';
import type { Options } from './options.js';

/** Valid options, with their relative paths taken from `folder`. */
export function withPathsFrom<Given extends Options>(folder: string, options: Given): Given {
  const resolved = <Group extends object>(given: Group, ...names: (keyof Group)[]): Group => ({
    ...given,
    ...Object.fromEntries(names.flatMap((name) => (given[name] ? [[name, resolve(folder, `${given[name]}`)]] : []))),
  });
  const { entities, lookups, record, templates } = options;
  return {
    ...options,
    entities: entities?.map((entity) =>
      typeof entity === 'string' ? entity : resolved(entity, 'wordsFile', 'prefilter'),
    ),
    lookups: lookups && { ...lookups, directories: lookups.directories?.map((name) => resolve(folder, name)) },
    record: record && resolved(record, 'template', 'graph'),
    templates: templates && resolved(templates, 'html', 'xml'),
  };
}
