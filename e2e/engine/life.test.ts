import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import type { EngineSettings } from '../../shared/protocol/engine-files.ts';
import { proveSecret } from '../../shared/rpc/handshake.ts';
import { scratchFolder } from '../support/cli.ts';
import { TestEngine } from '../support/engine.ts';
import { needs } from '../support/needs.ts';

const engines: TestEngine[] = [];
afterEach(() => Promise.all(engines.splice(0).map((engine) => engine.stop())));

function engineWith(settings: Partial<EngineSettings> = {}): TestEngine {
  engines.push(new TestEngine(settings));
  return engines.at(-1)!;
}

/** Starts these ranks as a launcher would. */
function launched(ranks: number, started: number[], settings: Partial<EngineSettings> = {}): TestEngine {
  const engine = engineWith({ ranks, forkRanks: false, ...settings });
  for (const rank of started) engine.start({ PMI_RANK: `${rank}`, PMI_SIZE: `${ranks}` });
  return engine;
}

describe('ending', () => {
  test('shutdown ends every rank, and the files are private', async () => {
    const engine = launched(3, [2, 1, 0], { threads: 2 });
    const client = await engine.connect();
    expect(await client.call('hello', null)).toMatchObject({ ranks: 3, threads: 2, nodes: [hostname()] });
    await client.call('shutdown', null);
    expect(await engine.ended()).toMatchObject({ version: 1, reason: 'closed', statuses: [0, 0, 0] });
    expect(statSync(join(engine.folder, 'address.json')).mode & 0o077).toBe(0);
    expect(engine.log).not.toContain(engine.settings.secret);
  });

  test('so does removing the settings, or a signal', async () => {
    const [removed, signalled] = [engineWith({ ranks: 2 }).start(), engineWith({ ranks: 2 }).start()];
    for (const engine of [removed, signalled]) await (await engine.connect()).call('hello', null);
    rmSync(join(removed.folder, 'settings.json'));
    signalled.processes[0].child.kill('SIGTERM');
    expect(await removed.ended()).toMatchObject({ reason: 'closed' });
    expect(await signalled.ended()).toMatchObject({ reason: 'signal', message: 'The engine was stopped by SIGTERM.' });
  });

  test('greetings do not keep an engine from ending when idle', async () => {
    const engine = engineWith({ idleSeconds: 3 }).start();
    const client = await engine.connect();
    const greeting = setInterval(() => client.call('hello', null).catch(() => {}), 100);
    expect(await engine.ended().finally(() => clearInterval(greeting))).toMatchObject({
      reason: 'idle',
      statuses: [0],
    });
  });

  test('a quiet client keeps an engine, but one that has stopped answering does not', async () => {
    const [kept, left] = [engineWith({ graceSeconds: 4 }).start(), engineWith({ graceSeconds: 5 }).start()];
    const client = await kept.connect();
    const socket = await left.socket();
    await left.connect(socket);
    socket.pause();
    expect(await left.ended()).toMatchObject({
      reason: 'abandoned',
      message: 'The engine ended after 5 s without a client.',
    });
    expect(await client.call('hello', null)).toMatchObject({ ranks: 1 });
  });
});

describe('losing a part of the engine', () => {
  test('a killed rank ends the rest, and is named', async () => {
    const engine = launched(3, [0, 1, 2]);
    await (await engine.connect()).call('hello', null);
    engine.processes[2].child.kill('SIGKILL');
    expect(await engine.ended()).toMatchObject({
      reason: 'rank-lost',
      message: expect.stringMatching(/^Rank 2 on .* was lost/),
      statuses: [1, 1, null],
    });
  });

  test('a killed rank 0 leaves no rank behind', async () => {
    const engine = engineWith({ ranks: 3 }).start();
    await (await engine.connect()).call('hello', null);
    engine.processes[0].child.kill('SIGKILL');
    await engine.processes[0].status;
    expect(engine.log.match(/The connection to rank 0 was lost/g)).toHaveLength(2);
  });

  test('a frozen rank fails the request that waits for it, with the cause', async () => {
    const engine = launched(2, [0, 1], { rankSeconds: 6 });
    const client = await engine.connect();
    await client.call('hello', null);
    engine.processes[1].child.kill('SIGSTOP');
    const path = join(scratchFolder(), 'points.3d');
    writeFileSync(path, 'x y z v\n0 0 0 1\n1 1 1 2\n');
    await expect(client.call('statistics', { path, state: 0 })).rejects.toMatchObject({
      code: 'engine-ended',
      message: expect.stringMatching(/^Rank 1 on .* has been silent for 6 s/),
    });
  });

  test('a rank that never arrives is named, and so is a missing rank 0', async () => {
    const [headless, short] = [launched(2, [1], { rankSeconds: 1 }), launched(3, [0], { rankSeconds: 1 })];
    expect((await short.ended()).message).toBe('Ranks 1, 2 of 3 did not reach rank 0 within 1 s.');
    expect((await headless.ended()).message).toContain('Rank 0 left no address');
  });

  test('a thread that dies ends the engine with its cause', async () => {
    const fault = join(scratchFolder(), 'fault.cjs');
    writeFileSync(fault, `if (require('worker_threads').threadId === 2) throw new Error('A made-up fault.');`);
    const engine = engineWith({ threads: 2 }).start({}, [], ['--require', fault]);
    expect(await engine.ended()).toMatchObject({
      reason: 'failed',
      message: expect.stringMatching(/thread of rank 0 .* A made-up fault/),
      statuses: [1],
    });
  });

  test('without settings it ends at once, and says where it looked', async () => {
    const engine = engineWith();
    rmSync(join(engine.folder, 'settings.json'));
    expect(await engine.start().ended()).toMatchObject({
      statuses: [1],
      message: expect.stringContaining(engine.folder),
    });
  });
});

describe('connections', () => {
  test('strangers, wrong secrets and bad frames are dropped, and the engine keeps serving', async () => {
    const engine = engineWith().start();
    const client = await engine.connect();
    const { secret } = engine.settings;
    const closedAfter = async (bytes: Uint8Array, proved: boolean) => {
      const socket = (await engine.socket()).on('error', () => {}).resume();
      const closed = new Promise((resolve) => socket.on('close', resolve));
      (proved ? await proveSecret(socket, secret) : socket).write(bytes);
      await closed;
    };
    await closedAfter(Buffer.from('GET / HTTP/1.1\r\n\r\n'), false);
    await closedAfter(Buffer.alloc(2 ** 20, 1), false);
    await closedAfter(new Uint8Array(Uint32Array.of(2 ** 25, 0).buffer), true);
    await closedAfter(new Uint8Array(Uint32Array.of(16, 8, 1, 1).buffer), true);
    await expect(proveSecret(await engine.socket(), 'another secret')).rejects.toMatchObject({ code: 'wrong-secret' });
    const silent = await Promise.all(
      Array.from({ length: 100 }, async () => (await engine.socket()).on('error', () => {})),
    );
    await expect(client.call('draw', null as never)).rejects.toThrow();
    for (const asker of [client, await engine.connect()])
      expect(await asker.call('hello', null)).toMatchObject({ ranks: 1 });
    for (const socket of silent) socket.destroy();
  });

  test('a rank tries the next address when one does not answer', async () => {
    const engine = launched(2, [0]);
    const path = join(engine.folder, 'address.json');
    const address = await engine.address();
    writeFileSync(path, JSON.stringify({ ...address, hostname: 'localhost', addresses: ['127.0.0.2', '127.0.0.1'] }));
    engine.start({ PMI_RANK: '1', PMI_SIZE: '2' });
    expect(await (await engine.connect()).call('hello', null)).toMatchObject({ ranks: 2 });
    expect(readFileSync(path, 'utf8')).not.toContain(engine.settings.secret);
  });

  test('the engine calls back where it cannot be reached', async () => {
    const engine = engineWith().start();
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    writeFileSync(join(engine.folder, 'callback.json'), JSON.stringify({ version: 1, addresses: ['127.0.0.1'], port }));
    const [socket] = await once(server, 'connection');
    expect(await (await engine.connect(socket)).call('hello', null)).toMatchObject({ ranks: 1 });
    server.close();
  });

  test.runIf(needs('An engine under mpirun', 'Open MPI', spawnSync('mpirun', ['--version']).status === 0))(
    "mpirun's ranks find each other, inside a Slurm step of another size",
    async () => {
      const mpirun = [
        'mpirun',
        '--allow-run-as-root',
        '--oversubscribe',
        '--mca',
        'oob_tcp_if_include',
        'lo',
        '-np',
        '3',
      ];
      const engine = engineWith({ ranks: 3, forkRanks: false }).start(
        { SLURM_PROCID: '0', SLURM_STEP_NUM_TASKS: '1' },
        mpirun,
      );
      const client = await engine.connect();
      expect(await client.call('hello', null)).toMatchObject({ ranks: 3 });
      await client.call('shutdown', null);
      expect(await engine.ended()).toMatchObject({ statuses: [0] });
    },
  );
});
