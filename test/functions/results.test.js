import { describe, expect, test } from 'vitest';
import { deadLetter } from '../../functions/dead-letter/stage.ts';
import { runStage } from '../../functions/stages.ts';
import { prepareWorkers } from '../../layers/core/worker/preparation.ts';
import { messagesIn } from '../../shared/aws/incoming.ts';
import { redactorOf } from '../../shared/redaction.ts';
import { zip } from '../fixtures/archives.js';
import { officeFile } from '../fixtures/folders.js';
import { testPipeline } from '../fixtures/pipeline.js';
import { filesBelow } from '../fixtures/published.js';

describe('childCounts', () => {
  const members = Object.fromEntries(Array.from({ length: 17 }, (_, index) => [`${index}.txt`, 'Text']));
  const files = { 'a.zip': zip({ ...members, 'locked.docx': officeFile('locked.docx'), 'empty.txt': '' }) };

  test.each(['shift', 'pop'])('come with the last manifest, whichever that is (%s)', async (next) => {
    const { pipeline, waiting, upload, result } = testPipeline(files, { outputs: ['text'] });
    waiting.push(upload('a.zip'));
    const counts = new Set();
    for (let message = waiting[next](); message; message = waiting[next]()) {
      await runStage(message, pipeline);
      if (message.stage === 'enrich') await runStage(message, pipeline);
      const stored = await pipeline.stores.output.getJson('a.zip/manifest.json');
      counts.add(JSON.stringify(stored && JSON.parse(stored.text).childCounts));
    }
    expect([...counts]).toEqual([undefined, '{"succeeded":17,"failed":2}']);
    expect(result('a.zip')).toMatchObject({ status: 'ok', warnings: [{ code: 'child-failed', count: 2 }] });
  });

  test('follow a child that is redriven', async () => {
    const { pipeline, waiting, upload, drain, result } = testPipeline(
      { 'a.zip': zip({ 'a.txt': 'Text' }) },
      { outputs: ['text'] },
    );
    await runStage(upload('a.zip'), pipeline);
    await runStage(waiting.shift(), pipeline);
    const child = waiting.shift();
    await deadLetter(child, pipeline);
    await drain();
    expect(result('a.zip').childCounts).toEqual({ succeeded: 0, failed: 1 });
    waiting.push(child);
    await drain();
    expect(result('a.zip')).toMatchObject({ childCounts: { succeeded: 1, failed: 0 }, warnings: [] });
  });
});

describe('under redaction', () => {
  async function redacting(files, annotations) {
    const made = testPipeline(files, { outputs: ['text'], annotations, fields: { matter: 'Project Falcon' } });
    Object.assign(made.pipeline, await prepareWorkers(made.pipeline.scratch, made.pipeline.settings));
    const notified = async (key) => {
      const record = {
        eventVersion: '2.1',
        eventName: 'ObjectCreated:Put',
        s3: { object: { key, size: files[key].length } },
      };
      return messagesIn(
        JSON.stringify({ Records: [record] }),
        made.pipeline.settings,
        await redactorOf(made.pipeline),
      )[0];
    };
    return { ...made, notified };
  }

  test('no key, manifest or event has it, also of a file that is not read or a message that is given up', async () => {
    const files = {
      'Project Falcon/a.zip': zip({ 'Project Falcon.bin': Buffer.from([0, 1, 250, 0, 0, 7]) }),
      'project-falcon.txt': 'x',
    };
    const { pipeline, folder, waiting, events, drain, notified } = await redacting(files, [
      { type: 'redact', text: 'Project Falcon' },
    ]);
    waiting.push(await notified('Project Falcon/a.zip'));
    await drain();
    await deadLetter(await notified('project-falcon.txt'), pipeline, 'Project Falcon is gone');
    const published = filesBelow(`${folder}/output`).map(([name, bytes]) => `${name} ${bytes}`);
    expect([published.length, events.length]).toEqual([4, 3]);
    expect(JSON.stringify([published, events])).not.toMatch(/falcon/i);
    for (const { data } of events) expect(await pipeline.stores.output.getJson(data.manifest.key)).toBeDefined();
  });

  test('a place is that of the upload, or of the member that is named', async () => {
    const annotations = [{ type: 'redact', start: 0, end: 3, member: [2] }];
    const { run, result } = await redacting({ 'a.zip': zip({ 'a.txt': 'one two', 'b.txt': 'one two' }) }, annotations);
    await run('a.zip');
    const archive = result('a.zip');
    expect([archive.read('text').slice(0, 4), archive.child(0).read('text'), archive.child(1).read('text')]).toEqual([
      'Name',
      'one two\n',
      '███ two\n',
    ]);
  });
});
