import { FarglassError, linkLost } from '../errors.ts';
import type { ByteStream } from './channel.ts';

/*
 * Both sides prove that they hold the secret, and neither sends it:
 *   caller:   greeting, role, nonce
 *   listener: nonce, HMAC("listener", all of that)
 *   caller:   HMAC("caller", all of that)
 * Every message has a fixed size, so a stranger cannot make either side allocate.
 */
const GREETING = new TextEncoder().encode('FARGLASS1');
const NONCE_BYTES = 32;
const PROOF_BYTES = 32;
const DEADLINE_MS = 20_000;
/** What may arrive while a proof is being checked: the caller's first requests follow its proof at once. */
const MAX_EARLY_BYTES = 32 * 2 ** 20;
const ROLES = ['client', 'rank'] as const;

export type CallerRole = (typeof ROLES)[number];

interface HandshakeOptions {
  deadlineMs?: number;
  signal?: AbortSignal;
}

/** The caller's side. Use the returned stream from then on. On failure the stream is destroyed. */
export function proveSecret(
  stream: ByteStream,
  secret: string,
  { role = 'client', ...options }: HandshakeOptions & { role?: CallerRole } = {},
): Promise<ByteStream> {
  return converse(stream, options, async (held) => {
    const opening = concat(GREETING, Uint8Array.of(ROLES.indexOf(role)), nonce());
    stream.write(opening);
    const transcript = concat(opening, await held.read(NONCE_BYTES));
    await check(await held.read(PROOF_BYTES), secret, 'listener', transcript);
    stream.write(await prove(secret, 'caller', transcript));
    return held;
  });
}

/** The listener's side. */
export function demandSecret(
  stream: ByteStream,
  secret: string,
  options: HandshakeOptions = {},
): Promise<{ stream: ByteStream; role: CallerRole }> {
  return converse(stream, options, async (held) => {
    const greeting = await held.read(GREETING.length + 1);
    const role = ROLES[greeting[GREETING.length]];
    if (!role || !GREETING.every((byte, at) => byte === greeting[at])) throw refused();
    const challenge = nonce();
    const transcript = concat(greeting, await held.read(NONCE_BYTES), challenge);
    stream.write(concat(challenge, await prove(secret, 'listener', transcript)));
    await check(await held.read(PROOF_BYTES), secret, 'caller', transcript);
    return { stream: held, role };
  });
}

async function converse<Result>(
  stream: ByteStream,
  { deadlineMs = DEADLINE_MS, signal }: HandshakeOptions,
  steps: (held: HeldStream) => Promise<Result>,
): Promise<Result> {
  const held = new HeldStream(stream);
  const timer = setTimeout(() => held.fail(linkLost(`No greeting came within ${deadlineMs / 1000} s.`)), deadlineMs);
  const onAbort = (): void => held.fail(signal?.reason);
  signal?.addEventListener('abort', onAbort);
  try {
    signal?.throwIfAborted();
    return await steps(held);
  } catch (error) {
    stream.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  }
}

/** Keeps what arrives, and the news of a close, until its next owner calls `resume`. */
class HeldStream implements ByteStream {
  private chunks: Uint8Array[] = [];
  private heldBytes = 0;
  private failure?: Error;
  private flowing = false;
  private wake?: () => void;
  private readonly listeners: { event: string; listener: (value: never) => void }[] = [];

  constructor(private readonly stream: ByteStream) {
    stream.on('data', (chunk) => this.receive(chunk));
    stream.on('error', (error) => this.fail(linkLost(`The connection failed: ${error.message}`), error));
    stream.on('end', () => this.fail(linkLost('The connection was closed.')));
    stream.on('close', () => this.fail(linkLost('The connection was closed.')));
    stream.resume();
  }

  async read(length: number): Promise<Uint8Array> {
    while (this.heldBytes < length) {
      if (this.failure) throw this.failure;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    const all = concat(...this.chunks);
    this.chunks = [all.subarray(length)];
    this.heldBytes -= length;
    return all.subarray(0, length);
  }

  fail(failure: Error, streamError?: Error): void {
    this.failure ??= failure;
    this.wake?.();
    if (this.flowing) this.announce(streamError ? 'error' : 'close', streamError);
  }

  write(bytes: Uint8Array): unknown {
    return this.stream.write(bytes);
  }

  on(event: string, listener: (value: never) => void): void {
    this.listeners.push({ event, listener });
  }

  resume(): void {
    // As with any stream, nothing arrives before the caller has finished setting up.
    queueMicrotask(() => {
      this.flowing = true;
      for (const chunk of this.chunks.splice(0)) this.announce('data', chunk);
      if (this.failure) this.announce('close');
    });
  }

  destroy(): void {
    this.stream.destroy();
  }

  private receive(chunk: Uint8Array): void {
    if (this.flowing) {
      this.announce('data', chunk);
    } else if (this.heldBytes + chunk.length > MAX_EARLY_BYTES) {
      this.fail(refused());
      this.destroy();
    } else {
      this.chunks.push(chunk);
      this.heldBytes += chunk.length;
      this.wake?.();
    }
  }

  private announce(name: string, value?: unknown): void {
    for (const { event, listener } of this.listeners) if (event === name) listener(value as never);
  }
}

function refused(): FarglassError {
  return new FarglassError("The other side of the connection does not hold this engine's secret.", {
    code: 'wrong-secret',
  });
}

const nonce = (): Uint8Array => crypto.getRandomValues(new Uint8Array(NONCE_BYTES));

function concat(...parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

type Side = 'caller' | 'listener';

async function prove(secret: string, side: Side, transcript: Uint8Array): Promise<Uint8Array> {
  const text = new TextEncoder();
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', text.encode(secret), algorithm, false, ['sign']);
  return new Uint8Array(await crypto.subtle.sign('HMAC', key, concat(text.encode(side), transcript)));
}

async function check(proof: Uint8Array, secret: string, side: Side, transcript: Uint8Array): Promise<void> {
  const expected = await prove(secret, side, transcript);
  // Every byte is compared, so that the time taken tells nothing.
  if (expected.reduce((difference, byte, at) => difference | (byte ^ proof[at]), 0) !== 0) throw refused();
}
