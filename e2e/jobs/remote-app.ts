import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { AppMethods } from '../../shared/protocol/app.ts';
import { socketChannel } from '../../shared/rpc/channel.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { waitFor } from '../cluster/cluster.ts';
import { spawnCli, userEnvironment } from '../support/cli.ts';

/** The built app as a process of its own, driven over the window's socket. */
export async function startRemoteApp(home: string, sshConfig: string, flags: string[] = []) {
  const { child, output, done } = spawnCli(['--no-open', '--ssh-config', sshConfig, ...flags], {
    env: userEnvironment(home),
    cwd: home,
  });
  const url = await waitFor('the app to start', () => output.stdout.endsWith('\n') && output.stdout.trim());
  const socket = new WebSocket(`${url}socket`.replace('http', 'ws'));
  await once(socket, 'open');
  const peer = new Peer<AppMethods>(socketChannel(socket as any));
  return {
    peer,
    output,
    /** The present value of something that the window watches. */
    async current<Name extends 'app.watch' | 'scene.watch' | 'hosts.watch'>(
      name: Name,
    ): Promise<AppMethods[Name]['item']> {
      const seen = new AbortController();
      return new Promise<any>(
        (onItem, reject) => void peer.call(name, null, { signal: seen.signal, onItem }).catch(reject),
      ).finally(() => seen.abort());
    },
    async end(signal: NodeJS.Signals) {
      child.kill(signal);
      await done;
    },
  };
}

export type RemoteApp = Awaited<ReturnType<typeof startRemoteApp>>;
