// `npm run bench [folder]`: the time and memory of the whole command, on files of its own making or on a folder.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { containers } from './containers.js';
import { workloads } from './workloads.js';

const SAMPLE_MILLISECONDS = 200;
const command = JSON.parse(readFileSync('package.json', 'utf8')).bin.docmill;

/** Of a process and its workers together. */
function residentMegabytes(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const family = rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .filter(([own, parent]) => own === pid || parent === pid);
  return family.reduce((total, [, , kilobytes]) => total + kilobytes, 0) / 1024;
}

/** Runs a script that prints JSON. */
async function measure(args) {
  const started = performance.now();
  const run = spawn(process.execPath, args);
  let [peak, printed] = [0, ''];
  run.stdout.on('data', (chunk) => {
    printed += chunk;
  });
  run.stderr.resume();
  const sampling = setInterval(() => {
    peak = Math.max(peak, residentMegabytes(run.pid));
  }, SAMPLE_MILLISECONDS);
  await once(run, 'close');
  clearInterval(sampling);
  return {
    figures: [((performance.now() - started) / 1000).toFixed(1), Math.round(peak)],
    result: JSON.parse(printed),
  };
}

async function converting(input, out) {
  const { figures, result } = await measure([
    command,
    'convert',
    input,
    '--out',
    out,
    '--to',
    'text,markdown',
    '--json',
  ]);
  const outcomes = Object.entries(result.documents).filter(([, count]) => count > 0);
  return [...figures, outcomes.map(([status, count]) => `${count} ${status}`).join(', ')];
}

async function splitting(input, out) {
  const { figures, result } = await measure([join(import.meta.dirname, 'split.js'), input, out]);
  rmSync(out, { recursive: true });
  return [...figures, ...(await converting(input, out)).slice(0, 2), `${result.children} members, ${result.status}`];
}

async function printTable(columns, works, run) {
  console.log(`\n| ${columns.join(' | ')} |\n|${' --- |'.repeat(columns.length)}`);
  for (const [name, fill] of works) {
    const scratch = mkdtempSync(join(tmpdir(), 'docmill-bench-'));
    try {
      mkdirSync(join(scratch, 'in'));
      await fill?.(join(scratch, 'in'));
      console.log(`| ${[name, ...(await run(fill ? join(scratch, 'in') : name, join(scratch, 'out')))].join(' | ')} |`);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}

const [given] = process.argv.slice(2);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
await printTable(
  ['Work', 'Seconds', 'Peak MB', 'Documents'],
  given ? [[given]] : Object.entries(workloads),
  converting,
);
if (!given)
  await printTable(
    ['Container', 'Split, s', 'Split, MB', 'All converted, s', 'All converted, MB', 'Outcome'],
    Object.entries(containers),
    splitting,
  );
// In a process of its own, since this one's heap is full of the workloads.
execFileSync(process.execPath, [join(import.meta.dirname, 'layout.js'), ...(given ? [given] : [])], {
  stdio: 'inherit',
});
