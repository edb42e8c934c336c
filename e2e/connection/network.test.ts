import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { isNetworkTrouble } from '../../electron/ssh/connect.ts';
import { needsCluster, waitFor } from '../cluster/cluster.ts';
import { echo, Rig, TRANSPORTS } from './support.ts';

describe.runIf(needsCluster('The network tests'))('the link', () => {
  const rig = new Rig();
  const hello = Buffer.from('hello');
  let port: number;
  beforeAll(async () => {
    port = await rig.echoServer();
  });
  const openConnections = () => rig.cluster.run(`ss -Htn state established sport = ${port}`, { on: 'node1' });
  const noneLeft = (user: string) =>
    waitFor("the user's processes to end", async () => (await rig.cluster.processes(user)).length === 0);

  describe.each(TRANSPORTS)('over %s', (transport) => {
    test('serves browsing and tunnels from one login, and leaves nothing when closed', async () => {
      const user = await rig.newUser();
      const sshd = await rig.cluster.startSshd({ user });
      await rig.cluster.run('mkdir run; touch "a b.vtk"', { user });
      const link = await rig.connect(sshd.alias, { transport });
      expect(link.transport).toBe(transport);
      expect(link.greeting).toMatchObject({ user, home: rig.cluster.home(user), loginNode: 'login1' });
      expect((await link.metadata.call('list', { path: '~' })).entries).toEqual([
        { name: 'run', kind: 'directory' },
        { name: 'a b.vtk', kind: 'file' },
      ]);
      const tunnel = await link.openTunnel('node1', port);
      expect(await rig.cluster.run(`ss -Htnp dport = ${port}`)).toContain('sshd');
      expect(await sshd.logins()).toBe(1);
      await Promise.all([once(tunnel, 'close'), link.close()]);
      await noneLeft(user);
    });

    test.each([
      ['forwarding', []],
      ['the relay', ['DisableForwarding yes']],
    ])('carries bytes unchanged by %s, across renewals of the keys', async (_, server) => {
      const sshd = await rig.cluster.startSshd({ server: [...server, 'RekeyLimit 2M'] });
      const link = await rig.connect(sshd.alias, { transport });
      const bytes = randomBytes(12 * 2 ** 20);
      expect((await echo(link, port, bytes)).equals(bytes)).toBe(true);
      await waitFor('the far end to close', async () => (await openConnections()) === '');
      await expect(link.openTunnel('node1', 9)).rejects.toMatchObject({
        code: 'tunnel-failed',
        message: 'The login node cannot reach node1 port 9 (ECONNREFUSED).',
      });
      expect(await sshd.logins()).toBe(1);
    });

    test('installs, browses and tunnels 50 times with one session allowed and no SFTP', async () => {
      const sshd = await rig.cluster.startSshd({ user: await rig.newUser(), server: ['MaxSessions 1'] });
      const link = await rig.connect(sshd.alias, { transport });
      for (let round = 0; round < 50; round++) {
        expect((await link.metadata.call('list', { path: '~', hidden: true })).total).toBe(2);
        expect(await echo(link, port, hello)).toEqual(hello);
      }
      expect(await sshd.logins()).toBe(1);
    });

    test('answers a listing while a relayed tunnel is not being read', async () => {
      const sshd = await rig.cluster.startSshd({ server: ['AllowTcpForwarding no'] });
      const link = await rig.connect(sshd.alias, { transport });
      sshd.link.shape({ roundTripMs: 100 });
      const tunnel = await link.openTunnel('node1', port);
      tunnel.write(Buffer.alloc(64 * 2 ** 20));
      await waitFor('the window to fill', () => sshd.link.counts.down > 3 * 2 ** 20);
      expect((await link.metadata.call('list', { path: '/' })).parent).toBeNull();
      expect(sshd.link.counts.down).toBeLessThan(6 * 2 ** 20);
      await link.close();
      await waitFor('the far end to close', async () => (await openConnections()) === '');
    });

    test('does not take a slow, full link for a dead one', async () => {
      const sshd = await rig.cluster.startSshd();
      const link = await rig.connect(sshd.alias, { transport, timing: { silenceSeconds: 3 } });
      sshd.link.shape({ bitsPerSecond: 2e6 });
      expect(await echo(link, port, Buffer.alloc(1.1e6))).toHaveLength(1.1e6);
    });

    test('rides out a short stall, and notices a long one', async () => {
      const sshd = await rig.cluster.startSshd();
      const link = await rig.connect(sshd.alias, { transport, timing: { silenceSeconds: 3 } });
      const tunnel = await link.openTunnel('node1', port);
      sshd.link.stall();
      const answer = link.metadata.call('greet', null);
      await sleep(600);
      sshd.link.restore();
      expect(await answer).toEqual(link.greeting);

      sshd.link.stall();
      const [cause] = await Promise.all([link.closed, once(tunnel.resume(), 'close')]);
      expect(cause.message).toMatch(/was lost: (it was silent for 3 s|timeout, server .* not responding)/);
      expect(isNetworkTrouble(cause)).toBe(true);
      sshd.link.restore();
      await waitFor('the far end to close', async () => (await openConnections()) === '');
    });

    test('fails calls when it is cut, and the server ends itself if sshd never hears of it', async () => {
      const user = await rig.newUser();
      const sshd = await rig.cluster.startSshd({ user });
      const link = await rig.connect(sshd.alias, { transport });
      await link.metadata.call('heartbeat', { patienceSeconds: 2 });
      sshd.link.cut({ silently: true });
      await expect(link.metadata.call('greet', null)).rejects.toMatchObject({ code: 'link-lost' });
      expect(isNetworkTrouble(await rig.connect(sshd.alias, { transport }).catch((error) => error))).toBe(true);
      await waitFor('the server to end', async () =>
        (await rig.cluster.processes(user)).every(({ command }) => !command.includes('server.mjs')),
      );
    });

    test('says so when the login node kills the server', async () => {
      const link = await rig.connect('cluster', { transport });
      await rig.cluster.run(`kill -KILL ${link.greeting.pid}`);
      expect(await link.closed).toMatchObject({
        code: 'link-lost',
        message: expect.stringMatching(/server on cluster ended with (signal SIGKILL|a signal)/),
        hint: expect.stringContaining('limits'),
      });
    });

    test('names a host that refuses connections or never answers, and can be cancelled', async () => {
      const sshd = await rig.cluster.startSshd();
      sshd.link.stall();
      expect(await rig.failure(sshd.alias, { transport, timing: { connectSeconds: 0.3 } })).toMatchObject({
        code: 'unreachable',
        message: `Cannot reach ${sshd.alias} (127.0.0.1 port ${sshd.port}): no answer came within 0.3 s.`,
      });
      expect((await rig.failure(sshd.alias, { transport, signal: AbortSignal.timeout(200) })).code).toBe('cancelled');
      sshd.link.close();
      expect((await rig.failure(sshd.alias, { transport })).message).toMatch(/^Cannot reach .*: connection refused\.$/);
    });
  });

  test('gives up on a server that has stopped while the connection lives', async () => {
    const link = await rig.connect('cluster', { timing: { silenceSeconds: 1.5 } });
    await rig.cluster.run(`kill -STOP ${link.greeting.pid}`);
    expect((await link.closed).message).toBe('The Farglass server on cluster stopped answering.');
    await rig.cluster.run(`kill -CONT ${link.greeting.pid}`);
  });

  test('reaches whichever login node a name leads to, with one state folder', async () => {
    const [front, second] = await Promise.all([rig.cluster.startSshd(), rig.cluster.startSshd({ on: 'login2' })]);
    const { greeting } = await rig.connect(front.alias);
    front.link.dial = second.dial;
    expect((await rig.connect(front.alias)).greeting).toMatchObject({
      loginNode: 'login2',
      stateFolder: greeting.stateFolder,
      serverCommand: greeting.serverCommand,
    });
  });
});
