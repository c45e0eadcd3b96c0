import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Supervisor } from '../../../../layers/core/worker/supervisor.ts';
import { folderWith, projectPath } from '../../../fixtures/folders.js';

function supervised(limits = {}, workers = 1, script = projectPath('test/fixtures/misbehaving-worker.js')) {
  const supervisor = new Supervisor(workers, { seconds: 100, memoryMegabytes: 512, ...limits }, script);
  onTestFinished(() => supervisor.close());
  return { supervisor, run: (name, path, options) => supervisor.run('convert', { name, path }, options) };
}

test('a worker stays warm, and there are no more than allowed', async () => {
  const { run } = supervised({}, 2);
  const pids = await Promise.all(Array.from({ length: 8 }, () => run('pid')));
  expect(new Set(pids).size).toBe(2);
  expect(pids).not.toContain(process.pid);
});

test.each([
  ['hang', 'timeout', 'limits.seconds', { secondsSpent: 99 }],
  ['hoard', 'limit-exceeded', 'limits.memoryMegabytes'],
  ['crash', 'crashed', 'SIGSEGV'],
  ['bug', 'crashed', 'undefined'],
])('a task that does %s fails alone, as %s', async (name, code, cause, options) => {
  const { run } = supervised();
  const [failed, neighbour] = await Promise.allSettled([run(name, '', options), run('pid')]);
  expect(failed.reason).toMatchObject({ name: 'DocumentError', code, message: expect.stringContaining(cause) });
  expect(neighbour.status).toBe('fulfilled');
});

test('a worker that is killed once does not fail the file', async () => {
  expect(await supervised().run('killed-once', join(folderWith(), 'mark'))).toBe('survived');
});

test('a fault of the machine is not blamed on the file', async () => {
  await expect(supervised().run('disk-full')).rejects.toMatchObject({ name: 'Error', code: 'ENOSPC' });
  await expect(supervised({}, 1, join(folderWith(), 'missing.js')).run('pid')).rejects.toMatchObject({
    name: 'Error',
    syscall: 'fork',
  });
});

test("the host's error comes back as it is, though a parser would have caught it", async () => {
  const outage = new Error('the store is down');
  const read = async (offset, length) => (offset === 0 ? Buffer.alloc(length, 'PK\x03\x04') : Promise.reject(outage));
  await expect(
    supervised().supervisor.run('identify', { name: '', size: 10_000_000 }, { host: { read } }),
  ).rejects.toBe(outage);
});
