// Copies installed packages into a layer. Only native packages for another platform come from the registry.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';

interface PackageJson {
  name: string;
  version: string;
  license?: string;
  imports?: Record<string, string>;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** Nested packages are copied only if something needs them. Of an addon's builds, the one for any Node on glibc is enough. */
const NEVER_RUN = /^node_modules$|\.(map|[cm]?ts)$|^node\.(abi\d+\.\w+|napi\.musl)\.node$/;

/** The large parts of packages that the core never loads. */
const UNUSED_PARTS: Record<string, RegExp> = {
  'pdfjs-dist': /^(build|web|types|image_decoders|legacy\/(web|image_decoders))$|\.min\.mjs$|pdf\.sandbox/,
  '@zip.js/zip.js': /^dist$|\.cjs$|\.min\.js$/,
  '@imagemagick/magick-wasm': /^dist\/x64$|\.cjs$/,
  'sql.js': /^dist\/(?!sql-wasm\.(js|wasm)$)/,
  'mediainfo.js': /^dist\/(cjs|umd|esm-bundle)$/,
  'markdown-it': /^dist\/browser$/,
  'emf-converter': /^dist\/(?!index\.mjs$)/,
  'tesseract.js-core': /^tesseract-core(?!-simd-lstm\.(js|wasm)$)/,
  lmdb: /^(src|dependencies)$/,
  msgpackr: /^dist\/(?!node\.cjs$)/,
  'libphonenumber-js': /^(build|bundle|source|es6-modern|mobile|min)$|^metadata\.(full|min|mobile)|\.test\.js$/,
  eld: /^src\/ngrams\/(large|medium|small)\.js$/,
};

/** These stand in for Node's modules on the Bare runtime, and bring binaries for a dozen platforms. */
const FOR_ANOTHER_RUNTIME = /^bare-/;

export function readPackage(folder: string): PackageJson {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

function findInstalled(name: string, from: string): string | undefined {
  const candidate = join(from, 'node_modules', name);
  if (existsSync(join(candidate, 'package.json'))) return realpathSync(candidate);
  return dirname(from) === from ? undefined : findInstalled(name, dirname(from));
}

/** Copies `names`, as `dependent` finds them, and all that they need into `modules`. `platform` is like "linux-arm64". */
export function copyPackages(names: string[], dependent: string, modules: string, platform: string): void {
  const hoisted = new Map<string, string>();
  const pending = names.map((name) => ({ name, from: dependent, nearest: modules }));
  for (const { name, from, nearest } of pending) {
    const source = findInstalled(name, from);
    if (!source) throw new Error(`The package ${name} is not installed. Run "npm ci".`);
    if (hoisted.get(name) === source) continue;
    // A second version goes inside the package that needs it.
    const target = join(hoisted.has(name) ? nearest : modules, name);
    if (!hoisted.has(name)) hoisted.set(name, source);
    copyPackage(name, source, target);

    const { dependencies = {}, optionalDependencies = {} } = readPackage(source);
    for (const needed of Object.keys(dependencies)) {
      if (!FOR_ANOTHER_RUNTIME.test(needed))
        pending.push({ name: needed, from: source, nearest: join(target, 'node_modules') });
    }
    // Native code comes as one optional package for each platform. Lambda's C library is glibc.
    for (const [native, version] of Object.entries(optionalDependencies)) {
      if (!native.includes(platform) || native.includes('musl')) continue;
      const installed = findInstalled(native, source);
      if (installed) copyPackage(native, installed, join(modules, native));
      else fetchPackage(native, version, join(modules, native));
    }
  }
}

function copyPackage(name: string, source: string, target: string): void {
  const isNeeded = (path: string) => {
    const inside = relative(source, path).replaceAll(sep, '/');
    return !NEVER_RUN.test(inside) && !UNUSED_PARTS[name]?.test(inside);
  };
  cpSync(source, target, { recursive: true, dereference: true, filter: isNeeded });
}

/** Through the user's own npm, with its registry, its cache and its integrity check. No script of the package runs. */
function fetchPackage(name: string, version: string, target: string): void {
  const spec = `${name}@${version}`;
  const folder = mkdtempSync(join(tmpdir(), 'docmill-native-'));
  try {
    // On Windows npm is a batch file.
    const options = {
      stdio: 'pipe',
      shell: process.platform === 'win32',
      env: { ...process.env, npm_config_pack_destination: folder },
    } as const;
    execFileSync('npm', ['pack', spec, '--prefer-offline', '--ignore-scripts'], options);
    const [archive = ''] = readdirSync(folder);
    const unpacked = join(folder, 'unpacked');
    mkdirSync(unpacked);
    execFileSync('tar', ['-xzf', join(folder, archive), '-C', unpacked, '--strip-components=1']);
    copyPackage(name, unpacked, target);
  } catch (cause) {
    throw new Error(
      `The layer needs ${spec}, which could not be fetched. The first synth needs npm's registry, and tar.`,
      { cause },
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
