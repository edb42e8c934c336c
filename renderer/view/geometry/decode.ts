import { fromFailure } from '../../../shared/errors.ts';
import type { Part } from './parts.ts';
import type { DecodeReply, DecodeRequest } from './worker.ts';

const waiting = new Map<number, (reply: DecodeReply) => void>();
let nextId = 0;
let worker: Worker | undefined;

function startWorker(): Worker {
  const started = new Worker('geometry-worker.js', { type: 'module' });
  started.addEventListener('message', ({ data }: MessageEvent<DecodeReply>) => waiting.get(data.id)?.(data));
  started.addEventListener('error', ({ message }) => {
    started.terminate();
    worker = undefined;
    const failure = { message: 'The worker that decodes geometry stopped.', details: message };
    for (const [id, settle] of waiting) settle({ id, failure });
  });
  return started;
}

/** Unpacks a piece and makes its normals, off the interface's thread. */
export async function decodeInWorker(bytes: Uint8Array, earlier?: Uint8Array): Promise<Part> {
  const id = nextId++;
  const packed = bytes.slice();
  worker ??= startWorker();
  worker.postMessage({ id, packed, earlier } satisfies DecodeRequest, [packed.buffer]);
  const reply = await new Promise<DecodeReply>((resolve) => waiting.set(id, resolve));
  waiting.delete(id);
  if ('failure' in reply) throw fromFailure(reply.failure);
  return reply.part;
}
