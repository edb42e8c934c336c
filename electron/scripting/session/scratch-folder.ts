import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A temporary folder that is made when it is first needed. */
export class ScratchFolder {
  private made?: Promise<string>;

  readonly path = (): Promise<string> => {
    this.made ??= mkdtemp(join(tmpdir(), 'farglass-script-'));
    return this.made;
  };

  async remove(): Promise<void> {
    if (this.made) await rm(await this.made, { recursive: true, force: true });
  }
}
