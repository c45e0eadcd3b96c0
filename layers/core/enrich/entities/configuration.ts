// Reads the options' entities, with the word lists and dictionaries that they name.
import * as v from 'valibot';
import { builtInEntities, type EnrichmentSettings, type EntityDefinition } from '../../model/enrichment-options.js';
import { OptionsError } from '../../model/errors.js';
import type { ConfigurationFiles } from '../configuration-files.js';
import { recordsOf, separatorIn } from '../delimited.js';

export interface PlannedEntity extends Pick<EntityDefinition, 'type' | 'pattern' | 'ignoreCase' | 'value'> {
  words?: [word: string, value: string][] | undefined;
  /** `dictionary` is an index into the plan's. */
  prefilter?: { dictionary: number; window: number } | undefined;
}

export interface EntitiesPlan {
  entities: PlannedEntity[];
  dictionaries: string[][];
  regions: string[];
}

const USUAL_WINDOW = 100;

const dictionarySchema = v.strictObject(
  {
    type: v.literal('dictionary', '"dictionary"'),
    dictionary_words: v.pipe(
      v.array(v.pipe(v.string('a string'), v.minLength(1, 'a string that is not empty')), 'a list of strings'),
      v.minLength(1, 'a list of at least one word'),
    ),
  },
  'an object',
);

export async function planEntities(
  { entities, regions }: EnrichmentSettings,
  files: ConfigurationFiles,
): Promise<EntitiesPlan> {
  const plan: EntitiesPlan = { entities: [], dictionaries: [], regions };
  const dictionaryPaths: string[] = [];
  for (const given of entities) {
    const definition: EntityDefinition = typeof given === 'string' ? { type: given } : given;
    check(definition);
    const { type, pattern, ignoreCase, value, words, wordsFile, prefilter, window = USUAL_WINDOW } = definition;
    if (prefilter && !dictionaryPaths.includes(prefilter)) {
      dictionaryPaths.push(prefilter);
      plan.dictionaries.push(await readDictionary(prefilter, files));
    }
    const lines = wordsFile ? await readWords(wordsFile, files) : words?.map((word) => [word]);
    plan.entities.push({
      type,
      pattern,
      ignoreCase,
      value,
      words: lines?.map(([word = '', own]) => [word, own?.trim() || (value ?? word.trim())]),
      prefilter: prefilter ? { dictionary: dictionaryPaths.indexOf(prefilter), window } : undefined,
    });
  }
  return plan;
}

function check({ type, pattern, words, wordsFile, prefilter, window, ignoreCase, value }: EntityDefinition): void {
  const refuse = (reason: string) => new OptionsError(`The entity ${type} ${reason}.`);
  const sources = [pattern, words, wordsFile].filter((source) => source !== undefined).length;
  if (sources > 1) throw refuse('can have only one of pattern, words and wordsFile. Define it twice to use two');
  if (sources === 0 && !builtInEntities.some((name) => name === type))
    throw refuse(`needs a pattern, words or a wordsFile. Those built in are ${builtInEntities.join(', ')}`);
  if (sources === 0 && (ignoreCase !== undefined || value !== undefined))
    throw refuse('is built in, and takes neither ignoreCase nor value');
  if (window !== undefined && !prefilter) throw refuse('has a window, but no prefilter');
}

async function readDictionary(path: string, files: ConfigurationFiles): Promise<string[]> {
  if (/\.dpf$/i.test(path)) throw new OptionsError(`${path}: A dictionary must be JSON. The binary DPF is not read.`);
  const { dictionary_words: words } = await files.json(path, dictionarySchema);
  const seen = new Set<string>();
  const repeated = words.find((word) => seen.size === seen.add(word).size);
  if (repeated) throw new OptionsError(`${path}: dictionary_words has ${JSON.stringify(repeated)} twice.`);
  return words;
}

/** A word on each line, perhaps with its value in a second column. Or else a dictionary. */
async function readWords(path: string, files: ConfigurationFiles): Promise<string[][]> {
  if (/\.json$/i.test(path)) return (await readDictionary(path, files)).map((word) => [word]);
  const text = await files.text(path);
  const batches: string[][][] = [];
  for await (const batch of recordsOf([text], /\.csv$/i.test(path) ? separatorIn(text) : '\t')) batches.push(batch);
  const lines = batches.flat();
  if (lines.length === 0) throw new OptionsError(`${path}: The list has no words.`);
  return lines;
}
