import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../electron/paths.ts';
import { connectHost } from '../../electron/ssh/connect.ts';
import { LineReader } from '../../electron/ssh/line-reader.ts';
import { METADATA_READY_LINE, type MetadataMethods } from '../../shared/protocol/metadata.ts';
import { streamChannel } from '../../shared/rpc/channel.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { needsPrograms } from '../cluster/cluster.ts';
import { person } from './support.ts';

const home = mkdtempSync(join(tmpdir(), 'farglass-metadata-'));
process.env.FARGLASS_HOME = home;
afterAll(() => rmSync(home, { recursive: true }));

async function start(...wrapper: string[]) {
  const [program, ...words] = [...wrapper, process.execPath, packagePath('dist/server/server.mjs'), 'metadata'];
  const child = spawn(program, words, { env: { ...process.env, HOME: home } });
  await new LineReader(child.stdout).until(METADATA_READY_LINE);
  const stdio = Duplex.from({ readable: child.stdout, writable: child.stdin });
  return { child, peer: new Peer<MetadataMethods>(streamChannel(stdio)) };
}

test('localhost is a child process with nothing uploaded, which ends with the link', async () => {
  const link = await connectHost({ host: 'localhost' }, person());
  expect(link.greeting.stateFolder).toBe(join(home, 'state'));
  expect(existsSync(join(home, 'server'))).toBe(false);
  await link.close();
  expect(() => process.kill(link.greeting.pid, 0)).toThrow('ESRCH');
});

test('a bad request fails alone', async () => {
  const { peer } = await start();
  for (const method of ['list', 'details', 'describe', 'heartbeat', 'relay.open', 'relay.write', 'constructor']) {
    for (const params of [null, { path: 7, names: 7, port: -1, patienceSeconds: 'x' }]) {
      await expect(peer.call(method as any, params), method).rejects.toThrow();
    }
  }
  expect((await peer.call('greet', null)).home).toBe(home);
  peer.close();
});

test.each([
  ['oversized', Buffer.from([255, 255, 255, 127])],
  ['malformed', Buffer.from([12, 0, 0, 0, 4, 0, 0, 0, 1, 2, 3, 4])],
])("an %s frame ends only its sender's server, with the cause", async (_, frame) => {
  const [sender, bystander] = await Promise.all([start(), start()]);
  sender.child.stdin.write(frame);
  const [errors] = await Promise.all([text(sender.child.stderr), once(sender.child, 'exit')]);
  expect(errors).toContain('Refused a malformed message');
  expect((await bystander.peer.call('greet', null)).home).toBe(home);
  bystander.peer.close();
});

test.runIf(needsPrograms('The count of file system calls', ['strace']))(
  'a listing looks at no single file',
  async () => {
    mkdirSync(join(home, 'run'));
    for (let step = 0; step < 3000; step++) writeFileSync(join(home, 'run', `dump${step}.vtk`), '');
    const trace = join(home, 'trace');
    const { peer, child } = await start('env', 'UV_USE_IO_URING=0', 'strace', '-f', '-e', 'trace=%file', '-o', trace);
    expect((await peer.call('list', { path: 'run' })).entries).toEqual([
      { name: 'dump*.vtk database', kind: 'series', count: 3000 },
    ]);
    await peer.call('details', { directory: 'run', names: ['dump7.vtk'] });
    peer.close();
    await once(child, 'exit');
    expect(readFileSync(trace, 'utf8').match(/dump\d+\.vtk/g)).toEqual(['dump7.vtk']);
  },
);
