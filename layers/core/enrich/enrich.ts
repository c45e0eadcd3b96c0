import { StringDecoder } from 'node:string_decoder';
import { chunksOf, type Source } from '../bytes/source.js';
import { Counter, type Counts } from './counts.js';
import { detectLanguage } from './language.js';

export interface TextEnrichment {
  language?: string;
  counts: Counts;
}

const LANGUAGE_SAMPLE_CHARACTERS = 200_000;

/** What can be learnt from a document's `text` output. A listing of names is not `prose`, and has no language. */
export async function enrichText(text: Source, prose: boolean): Promise<TextEnrichment> {
  const decoder = new StringDecoder();
  const counter = new Counter();
  let sample = '';
  for await (const bytes of chunksOf(text)) {
    const chunk = decoder.write(bytes);
    counter.add(chunk);
    sample += chunk.slice(0, LANGUAGE_SAMPLE_CHARACTERS - sample.length);
  }
  const language = prose ? await detectLanguage(sample) : undefined;
  return { ...(language && { language }), counts: counter.counts };
}
