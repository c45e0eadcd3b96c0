import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The folder of a package that users add themselves. Where Docmill is installed globally, it may be in their project. */
export function installedFolder(name: string): string | undefined {
  for (const from of [import.meta.url, join(process.cwd(), 'index.js')]) {
    try {
      return dirname(createRequire(from).resolve(`${name}/package.json`));
    } catch {}
  }
  return undefined;
}
