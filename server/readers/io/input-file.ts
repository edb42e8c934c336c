import type { Stats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { decodeText, utf16Encoding } from '../../../shared/text.ts';
import { noteFile, stampOf } from '../../file-stamps.ts';
import { cannotRead, inFile, truncated } from './failures.ts';

/** The most that is held in memory as one text: an index, a header or a UTF-16 file. */
export const MAX_TEXT_BYTES = 256 * 2 ** 20;
const MAX_READ_BYTES = 64 * 2 ** 20;

/** Bytes that can be read at any position: a file, or the decoded form of part of one. */
export interface ByteSource {
  readonly size: number;
  /** Fills the whole target or fails. */
  readInto(target: Uint8Array, position: number): Promise<void>;
}

export function requireBytes(source: ByteSource, position: number, length: number): void {
  if (position >= 0 && length >= 0 && position + length <= source.size) return;
  if (position > source.size) throw truncated(`it ends ${position - source.size} bytes before data that it names`);
  throw truncated(`${length} bytes are needed where ${source.size - position} remain`);
}

export async function readBytes(source: ByteSource, position: number, length: number): Promise<Buffer> {
  requireBytes(source, position, length);
  const bytes = Buffer.allocUnsafeSlow(length);
  await source.readInto(bytes, position);
  return bytes;
}

/** Fewer bytes than asked for where the source ends first. */
export function readUpTo(source: ByteSource, position: number, length: number): Promise<Buffer> {
  const start = Math.min(position, source.size);
  return readBytes(source, start, Math.min(length, source.size - start));
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const source: ByteSource = {
    size: bytes.length,
    async readInto(target, position) {
      requireBytes(source, position, target.length);
      target.set(bytes.subarray(position, position + target.length));
    },
  };
  return source;
}

export function sliceSource(whole: ByteSource, start: number, size = whole.size - start): ByteSource {
  requireBytes(whole, start, size);
  const source: ByteSource = {
    size,
    async readInto(target, position) {
      requireBytes(source, position, target.length);
      await whole.readInto(target, start + position);
    },
  };
  return source;
}

export class InputFile implements ByteSource {
  readonly size: number;
  readonly stamp: string;
  bytesRead = 0;

  constructor(
    private readonly handle: FileHandle,
    stats: Stats,
    private readonly signal?: AbortSignal,
  ) {
    this.size = stats.size;
    this.stamp = stampOf(stats);
  }

  async readInto(target: Uint8Array, position: number): Promise<void> {
    requireBytes(this, position, target.length);
    for (let done = 0; done < target.length; ) {
      this.signal?.throwIfAborted();
      const part = target.subarray(done, done + MAX_READ_BYTES);
      const { bytesRead } = await this.handle.read(part, 0, part.length, position + done);
      if (bytesRead === 0) throw truncated('it shrank while it was read');
      done += bytesRead;
      this.bytesRead += bytesRead;
    }
  }
}

/** Opens the file for the length of `use`. Every error that comes out names the file. */
export async function withFile<T>(
  path: string,
  use: (file: InputFile) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  let handle: FileHandle | undefined;
  try {
    noteFile(path);
    // Opening a pipe would wait for a writer.
    const stats = await stat(path);
    if (stats.isDirectory()) throw cannotRead(path, 'it is a folder', 'is-folder');
    if (!stats.isFile()) throw cannotRead(path, 'it is not an ordinary file');
    handle = await open(path, 'r');
    return await use(new InputFile(handle, await handle.stat(), signal));
  } catch (error) {
    throw inFile(path, error);
  } finally {
    await handle?.close();
  }
}

async function wholeText(source: ByteSource): Promise<string> {
  if (source.size > MAX_TEXT_BYTES) {
    throw new Error(`it is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MB for text of this kind`);
  }
  return decodeText(await readBytes(source, 0, source.size));
}

/** A whole index or header, in whatever encoding an editor saved it. */
export function readText(path: string): Promise<string> {
  return withFile(path, wholeText);
}

/** The file without its byte-order mark, and as UTF-8 if it was UTF-16. */
export async function asNarrowText(source: ByteSource): Promise<ByteSource> {
  const head = await readUpTo(source, 0, 4);
  if (utf16Encoding(head)) return memorySource(Buffer.from(await wholeText(source)));
  return head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? sliceSource(source, 3) : source;
}

/** The start of a file as text, for `Format.recognises`. */
export function headText(head: Uint8Array): string {
  return new TextDecoder(utf16Encoding(head) ?? 'utf-8').decode(head);
}
