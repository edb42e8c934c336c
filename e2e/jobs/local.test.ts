import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createHostService } from '../../electron/hosts/create-host-service.ts';
import type { HostService } from '../../electron/hosts/host-service.ts';
import { until } from '../../electron/hosts/waiting.ts';
import { scratchFolder } from '../support/cli.ts';
import { answersOf, rightAnswers, writeBlocks } from './blocks.ts';
import { saveProfiles, siteProfile } from './laptop.ts';

let home: string;
let hosts: HostService;
const data = writeBlocks(scratchFolder());

/** This test's engines are the processes that name its home folder. */
const engines = () =>
  execFileSync('ps', ['-Aww', '-o', 'pid=,args='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes(`engine ${home}/`));

beforeEach(async () => {
  home = scratchFolder();
  vi.stubEnv('FARGLASS_HOME', join(home, '.farglass'));
  const forwarded = siteProfile({ host: 'localhost', sshPortSpecified: true, sshPort: 1 });
  hosts = createHostService({ profiles: await saveProfiles(home, [forwarded]), ask: () => Promise.reject() });
});
afterEach(async () => {
  await hosts.close();
  expect(engines()).toEqual([]);
  vi.unstubAllEnvs();
});

test('this computer starts an engine unasked, and another when that one has died', async () => {
  const engine = hosts.engine('localhost');
  const [info, answers] = await Promise.all([engine.call('hello', null), answersOf(engine, data)]);
  expect(info).toMatchObject({ jobId: null, ranks: 1, threads: Math.min(8, availableParallelism()) });
  expect(answers).toEqual(rightAnswers());

  const rank = engines().find((line) => /^ *\d+ \S*node /.test(line))!;
  process.kill(Number.parseInt(rank, 10), 'SIGKILL');
  const failure = await until(hosts.status, ([{ engine }]) => (engine.state === 'ended' ? engine.failure : undefined));
  expect(failure).toMatchObject({ code: 'engine-died', message: expect.stringContaining('killed') });
  expect(await answersOf(engine, data)).toEqual(rightAnswers());
});

test('ranks and threads can be chosen there too', async () => {
  expect(await hosts.previewEngine('localhost', { ranks: 3, threads: 2, bank: 'physics' })).toMatchObject({
    warnings: ['No effect on this computer: Bank.'],
    runsOn: 'this-computer',
    summary: 'Runs on this computer: 3 ranks × 2 threads.',
  });
  expect(await hosts.startEngine('localhost', { ranks: 3, threads: 2 })).toMatchObject({ ranks: 3, threads: 2 });
  expect(await answersOf(hosts.engine('localhost'), data)).toEqual(rightAnswers());
});
