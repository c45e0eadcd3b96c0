// Entities, lookups and templates are read, checked and compiled at synth. The enrich function gets the result in a layer.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Asset } from 'aws-cdk-lib/aws-s3-assets';
import type { Construct } from 'constructs';
import { PLAN_NAME } from '../layers/core/enrich/plan.js';
import { OptionsError } from '../layers/core/model/errors.js';
import type { Settings } from '../layers/core/model/options.js';
import { PLAN_PACKAGE } from '../shared/aws/environment.js';
import { packageFolder } from './assets/folders.js';
import type { Answer } from './assets/prepare-enrichment.js';

export interface CompiledEnrichment {
  settings: Settings;
  plan: Buffer;
  tables: { name: string; path: string; bytes: number }[];
}

/** Context that leaves tables fewer bytes in the layer than there is room for, to test the others' way. */
const ROOM_CONTEXT = 'docmill:tableBytesInLayer';

/** A function's /tmp, which also takes each document's text. */
const MOST_FETCHED_BYTES = 5 * 2 ** 30;

/** Throws OptionsError. */
export function compileEnrichment(settings: Settings): CompiledEnrichment {
  const folder = mkdtempSync(join(tmpdir(), 'docmill-plan-'));
  try {
    const script = join(packageFolder, 'dist/infra/assets/prepare-enrichment.js');
    const input = JSON.stringify(settings);
    const answer: Answer = JSON.parse(execFileSync(process.execPath, [script, folder], { input, encoding: 'utf8' }));
    if ('refusal' in answer) throw new OptionsError(answer.refusal);
    const tables = Object.entries(answer.planFiles.tables).map(([name, path]) => ({
      name,
      path,
      bytes: statSync(path).size,
    }));
    return { settings: answer.settings, plan: readFileSync(answer.planFiles.plan), tables };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface PackedEnrichment {
  /** Tells one layer's content from another's. */
  key: string[];
  buildLayer(folder: string): void;
  /** The tables that the layer has no room for, by their names. The function fetches them when it starts. */
  stored: Map<string, Asset>;
}

export function packEnrichment(
  scope: Construct,
  { settings, plan, tables }: CompiledEnrichment,
  room: number,
): PackedEnrichment {
  let left = Math.min(room - plan.length, Number(scope.node.tryGetContext(ROOM_CONTEXT) ?? room));
  const inLayer = tables
    .toSorted((a, b) => a.bytes - b.bytes)
    .filter(({ bytes }) => {
      left -= bytes;
      return left >= 0;
    });
  const others = tables.filter((table) => !inLayer.includes(table));
  const fetched = others.reduce((total, { bytes }) => total + bytes, 0);
  if (fetched > MOST_FETCHED_BYTES)
    throw new OptionsError(
      `The lookups' tables take ${fetched} bytes compiled, but a function has room for ${MOST_FETCHED_BYTES}.`,
    );

  const buildLayer = (folder: string) => {
    const target = join(folder, 'nodejs', 'node_modules', PLAN_PACKAGE);
    mkdirSync(target, { recursive: true });
    writeFileSync(join(target, 'package.json'), JSON.stringify({ name: PLAN_PACKAGE }));
    writeFileSync(join(target, PLAN_NAME), plan);
    for (const { name, path } of inLayer) copyFileSync(path, join(target, name));
  };
  // A table's name stands for its content, so a large file need not be hashed again.
  const stored = others.map(
    ({ name, path }, index) => [name, new Asset(scope, `Table${index + 1}`, { path, assetHash: name })] as const,
  );
  return {
    key: [`${settings.prepared?.digest}`, ...inLayer.map(({ name }) => name)],
    buildLayer,
    stored: new Map(stored),
  };
}
