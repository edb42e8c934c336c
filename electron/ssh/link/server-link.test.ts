import { Duplex, PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { streamChannel } from '../../../shared/rpc/channel.ts';
import { Peer } from '../../../shared/rpc/peer.ts';
import { linkToServer } from './server-link.ts';

test('a local server gets heartbeats too, and so does not take its client for gone', async () => {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const heartbeat = vi.fn();
  const channel = streamChannel(Duplex.from({ readable: stdin, writable: stdout }));
  const server = new Peer<any, any>(channel, { greet: () => ({}), heartbeat });
  const transport = { name: 'local', stdin, stdout, errorText: () => '', ended: new Promise(() => {}), close() {} };
  await linkToServer(transport as any, { host: 'localhost' } as any, { silenceSeconds: 0.02 } as any);
  await vi.waitFor(() => expect(heartbeat.mock.calls.length).toBeGreaterThan(2), 30_000);
  server.close();
});
