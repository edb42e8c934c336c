import { inMemory, type LazyArray, lazyArray } from '../readers/assembly/lazy-array.ts';
import { Tree } from '../readers/blueprint/tree.ts';
import { NUMBER_TYPES, type NumberType, readBinary } from '../readers/io/binary.ts';
import type { Questions, RemoteArray, WireNode } from './wire.ts';

const KINDS: Record<string, string> = { f: 'float', i: 'int', u: 'uint' };

/** Puts values at the start of `target`, perhaps fewer than were asked for, and returns how many bytes they take. */
export type Fetch = (
  run: Omit<Questions['read'][0], 'step'>,
  target: Uint8Array,
  signal?: AbortSignal,
) => Promise<number>;

/** A domain in a simulation's memory. Its arrays cross the network only when they are read. */
export class LiveTree extends Tree {
  constructor(
    private readonly node: WireNode,
    private readonly fetch: Fetch,
    path = '',
  ) {
    super(path);
  }

  private get branches(): Record<string, WireNode> {
    return typeof this.node === 'string' || Array.isArray(this.node) ? {} : this.node;
  }

  async names(): Promise<string[]> {
    return Object.keys(this.branches);
  }

  protected async child(name: string): Promise<Tree | undefined> {
    const { branches } = this;
    return Object.hasOwn(branches, name) ? new LiveTree(branches[name], this.fetch, `${this.path}/${name}`) : undefined;
  }

  protected async ownText(): Promise<string | undefined> {
    return typeof this.node === 'string' ? this.node : undefined;
  }

  protected async ownArray(): Promise<LazyArray | undefined> {
    const { node } = this;
    if (!Array.isArray(node)) return undefined;
    return typeof node[0] === 'string'
      ? this.remote(node as RemoteArray)
      : inMemory(Float64Array.from(node as number[]));
  }

  override get shape(): number[] | undefined {
    return Array.isArray(this.node) && typeof this.node[0] === 'string' ? (this.node as RemoteArray)[3] : undefined;
  }

  private remote([spelling, length, array]: RemoteArray): LazyArray {
    const [, order, kind, size] = /^([<>])([fiu])(\d)$/.exec(spelling) ?? [];
    const type = `${KINDS[kind]}${Number(size) * 8}` as NumberType;
    if (!(type in NUMBER_TYPES))
      throw new Error(`${this.path} is a ${spelling.trim()}, where integers or floats in main memory are needed`);
    const { bytes } = NUMBER_TYPES[type];
    return lazyArray(length, (first, count, signal) => {
      const readInto = async (target: Uint8Array, position: number): Promise<void> => {
        for (let at = 0; at < target.length; ) {
          const run = { array, first: (position + at) / bytes, count: (target.length - at) / bytes };
          const received = await this.fetch(run, target.subarray(at), signal);
          if (received === 0) throw new Error(`${this.path} has fewer than the ${length} values that it had`);
          at += received;
        }
      };
      return readBinary({ size: length * bytes, readInto }, first * bytes, count, {
        type,
        littleEndian: order === '<',
      });
    });
  }
}
