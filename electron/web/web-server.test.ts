import { mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder } from '../../e2e/support/cli.ts';
import { socketChannel } from '../../shared/rpc/channel.ts';
import { Peer } from '../../shared/rpc/peer.ts';
import { startWebServer } from './web-server.ts';

let server;
let address: URL;

beforeAll(async () => {
  const root = scratchFolder();
  mkdirSync(join(root, 'page'));
  writeFileSync(join(root, 'page/index.html'), 'page');
  writeFileSync(join(root, 'private.js'), 'private');
  server = await startWebServer(join(root, 'page'), (channel) => new Peer<any, any>(channel, { ping: () => 'pong' }));
  address = new URL(server.url);
});
afterAll(() => server.close());

const request = (path, headers = {}) =>
  new Promise<any>((resolve) =>
    get({ host: address.hostname, port: address.port, path, headers }, (answer) => resolve(answer.resume())),
  );

const open = (path, options = {}) =>
  new Promise<WebSocket>((resolve, reject) => {
    const socket = new WebSocket(`ws://${address.host}${path}`, options);
    socket.on('open', () => resolve(socket)).on('error', reject);
  });

test('the page comes with the secret, under a policy that forbids inline scripts', async () => {
  const { statusCode, headers } = await request(address.pathname);
  expect(statusCode).toBe(200);
  expect(headers['content-security-policy']).toContain("script-src 'self' 'wasm-unsafe-eval';");
});

test('nothing is served without the secret, to another origin or under another host name', async () => {
  const wrong = address.pathname.replace(/^\/./, '/~');
  for (const path of ['/', '/index.html', '//', wrong]) expect((await request(path)).statusCode).toBe(403);
  expect((await request(address.pathname, { host: `example.test:${address.port}` })).statusCode).toBe(403);
  await expect(open('/socket')).rejects.toThrow('403');
  await expect(open(`${wrong}socket`)).rejects.toThrow('403');
  await expect(open(`${address.pathname}socket`, { origin: 'http://127.0.0.1:1' })).rejects.toThrow('403');
});

test('files outside the page folder stay out of reach', async () => {
  for (const name of ['../private.js', '..%2fprivate.js', '..\\private.js']) {
    expect((await request(address.pathname + name)).statusCode).toBe(404);
  }
});

test('a malformed message ends its own socket and no other', async () => {
  const [good, bad] = await Promise.all([open(`${address.pathname}socket`), open(`${address.pathname}socket`)]);
  bad.send('nonsense');
  await new Promise((resolve) => bad.on('close', resolve));
  expect(await new Peer<any>(socketChannel(good)).call('ping', null)).toBe('pong');
});
