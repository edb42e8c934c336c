import type { NumericArray } from '../../../shared/values.ts';
import { inMemory, type LazyArray, readAll } from '../assembly/lazy-array.ts';
import type { Hdf5File, ObjectKind } from '../hdf5/file.ts';
import { textOf } from '../hdf5/values.ts';

/** A node of a Conduit tree, however it is stored. */
export abstract class Tree {
  /** Where it is in its file, for messages. */
  constructor(readonly path: string) {}

  /** None for a leaf. The items of a list are named by number. */
  abstract names(): Promise<string[]>;
  protected abstract child(name: string): Promise<Tree | undefined>;
  protected abstract ownText(): Promise<string | undefined>;
  protected abstract ownArray(): Promise<LazyArray | undefined>;

  /** Slowest axis first, where an array has more than the one axis that Conduit knows. */
  get shape(): number[] | undefined {
    return undefined;
  }

  async at(path: string): Promise<Tree | undefined> {
    let node: Tree | undefined = this;
    for (const name of path.split('/').filter(Boolean)) node = await node?.child(name);
    return node;
  }

  async children(path = ''): Promise<Map<string, Tree>> {
    const parent = await this.at(path);
    const children = new Map<string, Tree>();
    for (const name of (await parent?.names()) ?? []) {
      const child = await parent?.child(name);
      if (child) children.set(name, child);
    }
    return children;
  }

  async text(path: string): Promise<string | undefined> {
    return (await this.at(path))?.ownText();
  }

  /** Text that chooses among Blueprint's own words. */
  async keyword(path: string): Promise<string | undefined> {
    return (await this.text(path))?.trim().toLowerCase();
  }

  async array(path = ''): Promise<LazyArray | undefined> {
    return (await this.at(path))?.ownArray();
  }

  async number(path = ''): Promise<number | undefined> {
    const array = await this.array(path);
    return array?.length ? (await array.read(0, 1))[0] : undefined;
  }

  async values(path: string, signal?: AbortSignal): Promise<NumericArray | undefined> {
    const array = await this.array(path);
    return array && readAll(array, signal);
  }

  async requiredArray(path = ''): Promise<LazyArray> {
    const array = await this.array(path);
    if (!array) throw new Error(`it has no array ${`${this.path}/${path}`.replace(/\/$/, '')}`);
    return array;
  }
}

export class Hdf5Tree extends Tree {
  constructor(
    private readonly file: Hdf5File,
    path = '',
    private readonly kind: ObjectKind = 'group',
  ) {
    super(path);
  }

  async names(): Promise<string[]> {
    return this.kind === 'group' ? this.file.names(this.path || '/') : [];
  }

  protected async child(name: string): Promise<Tree | undefined> {
    const path = `${this.path}/${name}`;
    const kind = this.kind === 'group' ? await this.file.kind(path) : undefined;
    return kind && new Hdf5Tree(this.file, path, kind);
  }

  protected async ownText(): Promise<string | undefined> {
    const dataset = this.kind === 'dataset' ? await this.file.dataset(this.path) : undefined;
    return dataset?.isText ? (textOf(await dataset.value()) ?? '') : undefined;
  }

  protected async ownArray(): Promise<LazyArray | undefined> {
    const dataset = this.kind === 'dataset' ? await this.file.dataset(this.path) : undefined;
    if (dataset?.length === 0) return inMemory(new Float64Array());
    return dataset?.isText ? undefined : dataset;
  }
}
