import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import type { LaunchRequest } from '../../shared/protocol/jobs.ts';
import { jobHandlers } from './job-handlers.ts';

describe.skipIf(process.platform === 'win32')('launches', () => {
  let stateFolder: string;
  const context = { signal: new AbortController().signal, emit: async () => undefined };
  const id = 'abcdef0123456789';
  const server = () => {
    const handlers = jobHandlers({ stateFolder, serverCommand: ['sh'] });
    handlers['jobs.configure']({ setup: [], logDirectory: stateFolder }, context);
    return handlers;
  };
  const request = (script: string): LaunchRequest => ({
    id,
    owner: '',
    choice: {},
    plan: { kind: 'direct', command: ['sh', '-c', script] },
    scriptPath: join(stateFolder, 'script.sh'),
    settings: { ranks: 1, threads: 1, forkRanks: false, loopback: true, idleSeconds: 0, graceSeconds: 1 },
  });
  beforeEach(() => {
    stateFolder = mkdtempSync(join(tmpdir(), 'farglass-jobs-'));
  });
  afterEach(() => rmSync(stateFolder, { recursive: true, force: true }));

  test('run once, however many servers are asked at the same moment', async () => {
    const launch = request('echo ran >>count; echo broken >&2; exit 3');
    await Promise.all(Array.from({ length: 8 }, () => server()['jobs.launch'](launch, context)));
    expect(await server()['jobs.follow']({ id }, context)).toMatchObject({
      failure: { message: 'The engine could not start (exit status 3).', details: 'broken' },
    });
    await server()['jobs.launch'](launch, context);
    expect(readFileSync(join(stateFolder, 'count'), 'utf8')).toBe('ran\n');
  });

  test('start nothing when they arrive after their own stop', async () => {
    await server()['jobs.stop']({ id }, context);
    await server()['jobs.launch'](request('true'), context);
    expect(existsSync(join(stateFolder, 'engines', id, 'launch.json'))).toBe(false);
  });

  test('are listed from the first version of their files, and forgotten a day after their end', async () => {
    cpSync(join(import.meta.dirname, 'fixtures'), stateFolder, { recursive: true });
    const [old] = await server()['jobs.list'](null, context);
    expect(old).toMatchObject({ state: 'running', owner: 'a1b2c3', choice: { threads: 2 }, otherRelease: true });
    await server()['jobs.stop']({ id: old.id }, context);
    const folder = join(stateFolder, 'engines', old.id);
    utimesSync(folder, 0, 0);
    await server()['jobs.launch'](request('true'), context);
    await server()['jobs.follow']({ id }, context);
    await vi.waitFor(() => expect(existsSync(folder)).toBe(false), 20_000);
  });

  test('refuse an id that is a path', async () => {
    await expect(server()['jobs.follow']({ id: '../..' }, context)).rejects.toThrow(/does not name an engine/);
  });
});
