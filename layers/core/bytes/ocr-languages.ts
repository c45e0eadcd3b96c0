import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OptionsError } from '../model/errors.js';
import { installedFolder } from './installed.js';

export const languagePackage = (language: string) => `@tesseract.js-data/${language}`;

/** The first has only the neural model, and is a quarter of the size. */
const EDITIONS = ['4.0.0_best_int', '4.0.0'];

/** The path of a language's gzipped model. Throws OptionsError if it is not installed. */
export function languageFile(language: string): string {
  const name = languagePackage(language);
  const folder = installedFolder(name);
  const path =
    folder && EDITIONS.map((edition) => join(folder, edition, `${language}.traineddata.gz`)).find(existsSync);
  if (path) return path;
  throw new OptionsError(`The option ocrLanguages has ${language}, which is not installed. Run "npm install ${name}".`);
}
