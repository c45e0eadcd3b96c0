// Reads and checks a record's template, with the templates that it calls, its pictures and the user's graph.
import { basename, dirname, join, resolve } from 'node:path';
import type { Element } from 'slimdom';
import type { EnrichmentSettings } from '../../model/enrichment-options.js';
import { messageOf, OptionsError } from '../../model/errors.js';
import type { ConfigurationFiles } from '../configuration-files.js';
import { tokensOf } from '../dates/date-patterns.js';
import { offsetAt } from '../dates/zones.js';
import { checkTemplate } from './check.js';
import { imageNamed } from './data-elements.js';
import { readGraph, type UserGraph } from './graph.js';
import { KEYVIEW, parseTemplate, TemplateError } from './template.js';

type RecordSettings = EnrichmentSettings['record'];

export interface RecordPlan extends Pick<RecordSettings, 'timeZone' | 'dateFormats' | 'ini' | 'log'> {
  format: NonNullable<RecordSettings['format']>;
  /** The main one first. */
  templates: [file: string, source: string][];
  images: [file: string, dataUrl: string][];
  graph: UserGraph;
  wantsBody: boolean;
}

/** The second is where KeyView keeps them. */
const IMAGE_FOLDERS = ['images', '../../templates/images'];

export async function planRecord(settings: RecordSettings, files: ConfigurationFiles): Promise<RecordPlan> {
  const { template: main = '', graph, format, ...rest } = settings;
  checkOption('timeZone', () => offsetAt(rest.timeZone, 0));
  for (const [number, pattern] of Object.entries(rest.dateFormats))
    checkOption(`dateFormats.${number}`, () => tokensOf(pattern));
  const folder = dirname(main);
  const images = await readImages(folder, files);
  const read = new Map<string, { source: string; root: Element }>();
  const template = async (file: string, caller?: Element) => {
    const path = resolve(folder, file);
    if (caller && !files.has(path)) throw new TemplateError(caller, `There is no template ${file}`);
    const source = read.get(file)?.source ?? (await files.text(path));
    const root = read.get(file)?.root ?? parseTemplate(source, file);
    read.set(file, { source, root });
    return root;
  };
  try {
    const root = await template(basename(main));
    const wantsBody = await checkTemplate(root, { template, hasImage: (file) => Boolean(imageNamed(file, images)) });
    return {
      ...rest,
      format: format ?? (root.nodeName === KEYVIEW ? 'html' : 'xml'),
      templates: [...read].map(([file, { source }]) => [file, source]),
      images,
      graph: graph ? await readGraph(graph, files) : { objects: [], relationships: [] },
      wantsBody,
    };
  } catch (error) {
    throw error instanceof TemplateError ? new OptionsError(join(folder, '/') + error.message) : error;
  }
}

function checkOption(name: string, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    throw new OptionsError(`In the option record.${name}, ${messageOf(error)}.`);
  }
}

async function readImages(folder: string, files: ConfigurationFiles): Promise<RecordPlan['images']> {
  const images: RecordPlan['images'] = [];
  for (const holder of IMAGE_FOLDERS.map((name) => join(folder, name))) {
    for (const name of files.namesIn(holder)) {
      const type = /\.(png|gif|jpe?g|webp|bmp)$/i.exec(name)?.[1]?.toLowerCase().replace('jpg', 'jpeg');
      if (type)
        images.push([name, `data:image/${type};base64,${(await files.bytes(join(holder, name))).toString('base64')}`]);
    }
  }
  return images;
}
