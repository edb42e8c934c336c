import { type LazyArray, strided } from '../assembly/lazy-array.ts';
import { NUMBER_TYPES, type NumberType } from '../io/binary.ts';
import type { Schema } from './text-tree.ts';
import { Tree } from './tree.ts';

/** Sidre keeps a tree as groups and views. A view holds its value, or points into a buffer or external array. */
export class SidreTree extends Tree {
  constructor(
    private readonly store: Tree,
    private readonly node = store,
    path = '',
  ) {
    super(path);
  }

  async names(): Promise<string[]> {
    const [groups, views] = [await this.node.at('groups'), await this.node.at('views')];
    return [...((await groups?.names()) ?? []), ...((await views?.names()) ?? [])];
  }

  protected async child(name: string): Promise<Tree | undefined> {
    const node = (await this.node.at(`groups/${name}`)) ?? (await this.node.at(`views/${name}`));
    return node && new SidreTree(this.store, node, `${this.path}/${name}`);
  }

  protected ownText(): Promise<string | undefined> {
    return this.node.text('value');
  }

  protected async ownArray(): Promise<LazyArray | undefined> {
    const buffer = await this.node.number('buffer_id');
    if (buffer === undefined) return (await this.node.array('value')) ?? this.store.array(`external${this.path}`);
    const stored = `buffers/buffer_id_${buffer}`;
    const view: Schema = JSON.parse((await this.node.text('schema')) ?? '{}');
    const whole: Partial<Schema> = JSON.parse((await this.store.text(`${stored}/schema`)) ?? '{}');
    const size: number | undefined = NUMBER_TYPES[view.dtype as NumberType]?.bytes;
    if (!size || (whole.dtype ?? view.dtype) !== view.dtype) {
      throw new Error(`the view ${this.path} has another type than its buffer, which is not supported`);
    }
    const { offset = 0, stride = size, number_of_elements: count = 1 } = view;
    return strided(await this.store.requiredArray(`${stored}/data`), offset / size, [count], [stride / size]);
  }
}
