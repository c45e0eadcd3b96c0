import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SAMPLE_MILLISECONDS = 200;
const command = JSON.parse(readFileSync('package.json', 'utf8')).bin.docmill;

/** Of a process and all that it has started. */
function residentMegabytes(pid) {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const rows = lines.map((row) => row.trim().split(/\s+/).map(Number));
  const family = rows.filter(([own]) => own === pid);
  for (const [member] of family) family.push(...rows.filter(([, parent]) => parent === member));
  return family.reduce((total, [, , kilobytes]) => total + kilobytes, 0) / 1024;
}

/** Runs a program. `figures` are its seconds and its peak megabytes. */
export async function measure([program, ...args]) {
  const started = performance.now();
  const run = spawn(program, args);
  let [peak, printed] = [0, ''];
  run.stdout.on('data', (chunk) => {
    printed += chunk;
  });
  run.stderr.resume();
  const sampling = setInterval(() => {
    peak = Math.max(peak, residentMegabytes(run.pid));
  }, SAMPLE_MILLISECONDS);
  await once(run, 'close').finally(() => clearInterval(sampling));
  return { figures: [((performance.now() - started) / 1000).toFixed(1), Math.round(peak)], printed };
}

/** `prefix` is a program to run the command under. */
export async function converting(input, out, flags = ['--to', 'text,markdown'], prefix = []) {
  const { figures, printed } = await measure([
    ...prefix,
    process.execPath,
    command,
    'convert',
    input,
    '--out',
    out,
    '--json',
    ...flags,
  ]);
  const outcomes = Object.entries(JSON.parse(printed).documents).filter(([, count]) => count > 0);
  return [...figures, outcomes.map(([status, count]) => `${count} ${status}`).join(', ')];
}

/** Each work is a name, a function that fills a folder with its input, and what else `run` takes. */
export async function printTable(columns, works, run) {
  console.log(`\n| ${columns.join(' | ')} |\n|${' --- |'.repeat(columns.length)}`);
  for (const [name, fill, ...more] of works) {
    const scratch = mkdtempSync(join(tmpdir(), 'docmill-bench-'));
    try {
      mkdirSync(join(scratch, 'in'));
      await fill?.(join(scratch, 'in'));
      console.log(
        `| ${[name, ...(await run(fill ? join(scratch, 'in') : name, join(scratch, 'out'), ...more))].join(' | ')} |`,
      );
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}
