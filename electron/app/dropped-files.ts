import { appendFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import { type DroppedChunk, MAX_DROPPED_BYTES, type SourceAddress } from '../../shared/protocol/app.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';

const COPIES = join(tmpdir(), 'farglass-dropped-');

export const isDroppedCopy = ({ host, path }: SourceAddress): boolean => host === LOCAL_HOST && path.startsWith(COPIES);

/** A browser gives a page the bytes of a dropped file and not its path, so a copy is kept until the app ends. */
export class DroppedFiles {
  private root?: Promise<string>;

  async store({ batch, name, offset, bytes }: DroppedChunk): Promise<SourceAddress> {
    if ([batch, name].some((part) => /[\\/]|^\.{0,2}$/.test(part)))
      throw new FarglassError(`"${name}" is not a file name.`);
    if (offset + bytes.length > MAX_DROPPED_BYTES) {
      throw new FarglassError(`${name} is too large to drop on a browser.`, {
        hint: 'Use File > Open, which copies nothing.',
      });
    }
    this.root ??= mkdtemp(COPIES);
    const folder = join(await this.root, batch);
    await mkdir(folder, { recursive: true });
    const path = join(folder, name);
    await (offset === 0 ? writeFile : appendFile)(path, bytes);
    return { host: LOCAL_HOST, path };
  }

  async remove(): Promise<void> {
    if (this.root) await rm(await this.root, { recursive: true, force: true });
  }
}
