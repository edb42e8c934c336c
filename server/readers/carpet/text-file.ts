import { LRUCache } from 'lru-cache';
import type { FarglassError } from '../../../shared/errors.ts';
import { once } from '../../promises.ts';
import { inMemory, readAll, strided } from '../assembly/lazy-array.ts';
import { product } from '../assembly/selection.ts';
import type { Hdf5Record } from '../hdf5/values.ts';
import { cannotRead } from '../io/failures.ts';
import { asNarrowText, sliceSource, withFile } from '../io/input-file.ts';
import { NumberScanner } from '../io/number-scanner.ts';
import { TextCursor } from '../io/text-cursor.ts';
import type { PatchData, PatchFile } from './catalog.ts';
import { parseFileName } from './files.ts';
import { indexText, type TextBlock, type TextIndex } from './text-blocks.ts';

const [LINE_FEED, HASH] = [10, 35];

/** The files of finished restarts are searched once, however often the run is opened again. */
const indexes = new LRUCache<string, TextIndex>({
  maxSize: 200_000,
  sizeCalculation: ({ blocks }) => blocks.length + 1,
});

/** CarpetIOASCII's output, seen as the datasets that CarpetIOHDF5 would have written. */
export class TextFile implements PatchFile {
  private readonly contents = once(async () => {
    const { variables, blocks } = await withFile(this.path, async (file) => {
      const key = JSON.stringify([this.path, file.stamp, this.mostIterations]);
      const index =
        indexes.get(key) ?? (await indexText(await asNarrowText(file), parseFileName(this.path), this.mostIterations));
      indexes.set(key, index);
      return index;
    });
    // A run that was started again in the same folder appends, and the later block wins.
    return { variables, blocks: new Map(blocks.map((block) => [block.place, block])) };
  });

  constructor(
    readonly path: string,
    private readonly mostIterations?: number,
  ) {}

  async names(): Promise<string[]> {
    const { variables, blocks } = await this.contents();
    return [...blocks.keys()].flatMap((place) => [...variables.keys()].map((name) => `${name} ${place}`));
  }

  async attributes(dataset: string): Promise<Hdf5Record> {
    const { time, origin, spacing, map } = (await this.find(dataset)).block;
    const all = { time: [time], origin, delta: spacing, MapIsCartesian: [Number(map === 0)] };
    return new Map(Object.entries(all));
  }

  async dataset(dataset: string): Promise<PatchData> {
    const { block, column } = await this.find(dataset);
    const strides = block.size.map((_, axis) => product(block.size.slice(0, axis)));
    return {
      shape: block.size.toReversed(),
      length: product(block.size),
      checkSize: async () => undefined,
      select: async ({ start, count }, _first, _length, signal) => {
        const first = start.toReversed().reduce((sum, index, axis) => sum + index * strides[axis], 0);
        const values = await this.readColumn(block, column, signal);
        return readAll(strided(inMemory(values), first, count.toReversed(), strides));
      },
    };
  }

  fail(cause: string, code = 'bad-file'): FarglassError {
    return cannotRead(this.path, cause, code);
  }

  private async find(dataset: string): Promise<{ block: TextBlock; column: number }> {
    const { variables, blocks } = await this.contents();
    const [name, place] = dataset.slice(1).split(/ (.*)/);
    return { block: blocks.get(place) as TextBlock, column: variables.get(name) as number };
  }

  private readColumn(
    { start, end, size, iteration }: TextBlock,
    column: number,
    signal?: AbortSignal,
  ): Promise<Float64Array> {
    const read = async (cursor: TextCursor): Promise<Float64Array> => {
      const values = new Float64Array(product(size));
      let row = 0;
      while (!cursor.atEnd) {
        const bytes = await cursor.lines();
        const line = new NumberScanner(bytes);
        for (let from = 0; from < bytes.length && row < values.length; from = line.end + 1) {
          const feed = bytes.indexOf(LINE_FEED, from);
          [line.position, line.end] = [from, feed < 0 ? bytes.length : feed];
          if (bytes[from] !== HASH && line.skip(column) === column) row = line.fill(values, row, row + 1);
        }
      }
      if (row < values.length) throw new Error(`a row of iteration ${iteration} has no column ${column + 1}`);
      return values;
    };
    return withFile(
      this.path,
      async (file) => read(new TextCursor(sliceSource(await asNarrowText(file), start, end - start))),
      signal,
    );
  }
}
