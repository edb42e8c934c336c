import { LRUCache } from 'lru-cache';
import { arrayBytes } from '../../shared/rpc/frames.ts';
import type { Block } from '../mesh/types.ts';
import { noteDropped } from './garbage.ts';

const BLOCK_OVERHEAD_BYTES = 2048;

interface Entry {
  blocks: Block[];
  /** The variables that have been asked of a stored block, whether or not its domain has them. */
  asked?: string[];
}

/** Blocks by key, bounded in bytes. */
export class BlockCache {
  private readonly entries: LRUCache<string, Entry>;
  private scopes = 0;

  constructor(bytes: number) {
    this.entries = new LRUCache({
      maxSize: bytes,
      dispose: ({ blocks }, _key, reason) => reason !== 'set' && noteDropped(arrayBytes(blocks)),
      sizeCalculation: ({ blocks }) => arrayBytes(blocks) + (blocks.length + 1) * BLOCK_OVERHEAD_BYTES,
    });
  }

  get bytes(): number {
    return this.entries.calculatedSize;
  }

  /** Keys of its own, whose entries go together when it is closed. */
  scope(): CacheScope {
    const prefix = `${++this.scopes} `;
    let keys: Set<string> | undefined = new Set();
    return {
      get: (key) => this.entries.get(prefix + key),
      set: (key, entry) => {
        if (keys?.add(prefix + key)) this.entries.set(prefix + key, entry);
      },
      close: () => {
        for (const key of keys ?? []) this.entries.delete(key);
        keys = undefined;
      },
    };
  }
}

export interface CacheScope {
  get(key: string): Entry | undefined;
  set(key: string, entry: Entry): void;
  close(): void;
}
