import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FarglassError } from '../errors.ts';
import { streamChannel } from './channel.ts';
import { Peer } from './peer.ts';

async function serve(handlers) {
  const server = createServer((socket) => new Peer(streamChannel(socket), handlers));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = connect(server.address().port, '127.0.0.1');
  const client = new Peer<any>(streamChannel(socket));
  onTestFinished(() => {
    client.close();
    server.close();
  });
  return { client, socket };
}

test('items arrive in order, all before the result', async () => {
  const { client } = await serve({
    async count(n, { emit }) {
      for (let i = 0; i < n; i++) await emit(i);
      return 'done';
    },
  });
  const seen = [];
  const onItem = async (item) => seen.push(await new Promise((resolve) => setTimeout(resolve, 3 - item, item)));
  seen.push(await client.call('count', 3, { onItem }));
  expect(seen).toEqual([0, 1, 2, 'done']);
});

test('a failure keeps its code and hint, and an inherited name is no method', async () => {
  const { client } = await serve({
    fail() {
      throw new FarglassError('No.', { code: 'refused', hint: 'Ask nicely.' });
    },
  });
  await expect(client.call('fail', null)).rejects.toMatchObject({
    message: 'No.',
    code: 'refused',
    hint: 'Ask nicely.',
  });
  await expect(client.call('constructor', null)).rejects.toThrow('There is no method');
});

test('a stalled consumer holds the sender back without holding up other calls, and cancel frees it', async () => {
  let sent = 0;
  let ended = false;
  const { client } = await serve({
    sent: () => sent,
    async flood(_none, { emit, signal }) {
      while (!signal.aborted && sent++ < 100) await emit(new Uint8Array(2 ** 20));
      ended = true;
    },
  });
  const controller = new AbortController();
  const flood = client.call('flood', null, { signal: controller.signal, onItem: () => new Promise(() => undefined) });
  await client.call('sent', null);
  expect(await client.call('sent', null)).toBe(4);
  controller.abort();
  await expect(flood).rejects.toMatchObject({ code: 'cancelled' });
  await vi.waitUntil(() => ended, { timeout: 30_000 });
});

test('a lost link fails the call and aborts its handler', async () => {
  let handlerSignal;
  const { client, socket } = await serve({
    wait(_none, { signal }) {
      handlerSignal = signal;
      socket.destroy();
      return new Promise(() => undefined);
    },
  });
  await expect(client.call('wait', null)).rejects.toMatchObject({ code: 'link-lost' });
  await vi.waitUntil(() => handlerSignal.aborted, { timeout: 30_000 });
});
