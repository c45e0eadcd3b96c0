// Starts LibreOfficeKit. It sees only a file system in its own memory.
import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { brotliDecompress } from 'node:zlib';
import { FALLBACK_FAMILIES, fontPath } from '../../bytes/fonts.js';
import { crashed } from '../../model/errors.js';
import { fontRules } from './font-rules.js';
import { LARGE_FILES, PACKED, UNUSED_FONTS } from './package.js';

interface Module {
  ENV: Record<string, string>;
  FS: {
    writeFile(path: string, content: string | Uint8Array): void;
    readFile(path: string): Uint8Array;
    readdir(path: string): string[];
    unlink(path: string): void;
  };
  UTF8ToString(address: number): string;
  ccall(name: string, returns: 'number', types: ('number' | 'string')[], values: (number | string)[]): number;
}

export interface Kit {
  handle: number;
  files: Module['FS'];
  call(name: string, ...values: (number | string)[]): number;
  textAt(address: number): string;
}

const FONTS = '/instdir/share/fonts/truetype';

/**
 * A document could otherwise show LibreOffice's own files, by linking to them. And a file that no filter knows would
 * be printed as plain text, where it should fail.
 */
const SETTINGS = `<?xml version="1.0"?>
<oor:data xmlns:oor="http://openoffice.org/2001/registry"><dependency file="main"/><dependency file="writer"/><dependency file="calc"/>
<oor:component-data oor:name="Types" oor:package="org.openoffice.TypeDetection"><node oor:name="Types">
<node oor:name="generic_Text" oor:op="remove"/></node></oor:component-data>
<oor:component-data oor:name="Common" oor:package="org.openoffice.Office"><node oor:name="Security"><node oor:name="Scripting">
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop>
<prop oor:name="DisableMacrosExecution"><value>true</value></prop>
</node></node></oor:component-data></oor:data>`;

const FONT_RULES_PATH = '/instdir/share/fontconfig/docmill.conf';

export async function startKit(folder: string): Promise<Kit> {
  const loader = createRequire(import.meta.url)(join(folder, 'wasm/loader.cjs'));
  const [program, data] = await Promise.all([
    largeFile(folder, LARGE_FILES.program),
    largeFile(folder, LARGE_FILES.data),
  ]);
  const module: Module = await loader.createModule({
    wasmBinary: program,
    getPreloadedPackage: () => data.buffer,
    // Without this, two start-ups race, and four in ten hang.
    noInitialRun: true,
    preRun: [({ ENV }: Module) => Object.assign(ENV, { LOK_SKIP_PRELOAD: '1', FONTCONFIG_FILE: FONT_RULES_PATH })],
  });
  const files = module.FS;
  files.writeFile('/instdir/share/registry/docmill.xcd', SETTINGS);
  files.writeFile(FONT_RULES_PATH, fontRules(FONTS));
  for (const name of files.readdir(FONTS)) if (UNUSED_FONTS.test(name)) files.unlink(`${FONTS}/${name}`);
  const present = files.readdir(FONTS);
  for (const path of FALLBACK_FAMILIES.map((family) => fontPath(family)))
    if (!present.includes(basename(path))) files.writeFile(`${FONTS}/${basename(path)}`, readFileSync(path));

  const call: Kit['call'] = (name, ...values) =>
    module.ccall(
      name,
      'number',
      values.map((value) => (typeof value === 'string' ? 'string' : 'number')),
      values,
    );
  const handle = call('libreofficekit_hook', '/instdir/program');
  if (!handle) throw crashed('LibreOffice did not start');
  // There is no event loop, so a command that was queued would never run.
  call('lok_enableSyncEvents');
  return { handle, files, call, textAt: module.UTF8ToString };
}

/** In a buffer of its own. */
async function largeFile(folder: string, name: string): Promise<Buffer> {
  const path = join(folder, name);
  return existsSync(path)
    ? readFile(path)
    : promisify(brotliDecompress)(await readFile(path + PACKED), { chunkSize: 1 << 24 });
}
