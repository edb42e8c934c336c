import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EngineFolder } from './engine-folder.ts';
import { Job } from './job.ts';
import type { QueueEntry, Scheduler } from './types.ts';

/** A job that has been submitted to a scheduler with none of Slurm's words. */
async function submitted() {
  const root = mkdtempSync(join(tmpdir(), 'farglass-job-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const folder = new EngineFolder(root, 'abcdef0123456789');
  await folder.create();
  const places = { engineCommand: [], scriptPath: join(root, 'script'), logDirectory: root };
  await folder.writeOnce('launch.json', {
    version: 1,
    owner: '',
    choice: {},
    kind: 'batch',
    submittedAtMs: 0,
    ...places,
  });
  await folder.writeOnce('status.json', { version: 1, status: 0 });
  const entry: QueueEntry = { jobId: '7.head', phase: 'running', state: 'R', nodes: 'n1' };
  const scheduler = {
    printedJobs: () => [],
    find: async () => entry,
    look: async () => entry,
    cancel: vi.fn(async () => void Object.assign(entry, { phase: 'over' })),
    lastWord: async () => ({ cause: 'time-limit' }),
  };
  return { job: new Job(folder, scheduler as unknown as Scheduler), entry, scheduler };
}

test("a job goes by its phase, whatever the scheduler's own words", async () => {
  const { job, entry } = await submitted();
  Object.assign(entry, { phase: 'waiting', wait: { outlook: 'blocked', reason: 'It is held.' } });
  expect(await job.examine()).toEqual({ state: 'queued', jobId: '7.head', outlook: 'blocked', reason: 'It is held.' });
  Object.assign(entry, { phase: 'running', wait: undefined });
  expect(await job.examine()).toEqual({ state: 'starting', jobId: '7.head' });
  entry.phase = 'clearing';
  expect(await job.examine()).toBeUndefined();
  entry.phase = 'over';
  expect(await job.examine()).toMatchObject({ state: 'ended', failure: { code: 'job-time-limit' } });
});

test('a stop cancels a job that still has its nodes, and only such a one', async () => {
  const { job, scheduler } = await submitted();
  await job.stop();
  await job.stop();
  expect(scheduler.cancel).toHaveBeenCalledOnce();
});
