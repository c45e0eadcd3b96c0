// `npm run bench [folder]`: the time and memory of the whole command, on files of its own making or on a folder.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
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

async function measure(input, out) {
  const started = performance.now();
  const run = spawn(process.execPath, [command, 'convert', input, '--out', out, '--to', 'text,markdown', '--json']);
  let [peak, summary] = [0, ''];
  run.stdout.on('data', (chunk) => {
    summary += chunk;
  });
  run.stderr.resume();
  const sampling = setInterval(() => {
    peak = Math.max(peak, residentMegabytes(run.pid));
  }, SAMPLE_MILLISECONDS);
  await once(run, 'close');
  clearInterval(sampling);
  const outcomes = Object.entries(JSON.parse(summary).documents).filter(([, count]) => count > 0);
  return [
    ((performance.now() - started) / 1000).toFixed(1),
    Math.round(peak),
    outcomes.map(([status, count]) => `${count} ${status}`).join(', '),
  ];
}

const [given] = process.argv.slice(2);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`);
console.log('| Work | Seconds | Peak MB | Documents |\n| --- | --- | --- | --- |');
for (const [name, fill] of given ? [[given]] : Object.entries(workloads)) {
  const scratch = mkdtempSync(join(tmpdir(), 'docmill-bench-'));
  try {
    mkdirSync(join(scratch, 'in'));
    await fill?.(join(scratch, 'in'));
    console.log(`| ${[name, ...(await measure(given ?? join(scratch, 'in'), join(scratch, 'out')))].join(' | ')} |`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
// In a process of its own, since this one's heap is full of the workloads.
execFileSync(process.execPath, [join(import.meta.dirname, 'layout.js'), ...(given ? [given] : [])], {
  stdio: 'inherit',
});
