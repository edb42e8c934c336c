import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { WebSocketServer } from 'ws';
import { type Channel, socketChannel } from '../../shared/rpc/channel.ts';
import { MAX_FRAME_BYTES } from '../../shared/rpc/frames.ts';
import { admittedPath, SECURITY_HEADERS } from './access.ts';

interface WebServer {
  /** Holds the secret. */
  url: string;
  close(): void;
}

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.wasm': 'application/wasm',
  '.woff2': 'font/woff2',
};

/** Serves the renderer's files and its one socket on loopback. */
export async function startWebServer(folder: string, onPage: (channel: Channel) => void): Promise<WebServer> {
  const secret = randomBytes(24).toString('base64url');
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  const server = createServer((request, response) => {
    const path = admittedPath(request, secret);
    if (path === undefined) sendText(response, 403, 'Open the address that Farglass printed.');
    else void sendFile(response, folder, path || 'index.html');
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (admittedPath(request, secret) !== 'socket') socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (page) => onPage(socketChannel(page)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${secret}/`,
    close() {
      for (const page of sockets.clients) page.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}

async function sendFile(response: ServerResponse, folder: string, name: string): Promise<void> {
  const type = CONTENT_TYPES[extname(name)];
  const content =
    type && /^[\w.-]+$/.test(name) ? await readFile(join(folder, name)).catch(() => undefined) : undefined;
  if (content) response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': type }).end(content);
  else sendText(response, 404, 'Not found.');
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain' }).end(`${text}\n`);
}
