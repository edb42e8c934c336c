import type { Centering } from '../../../shared/protocol/catalog.ts';
import { toIndices } from '../assembly/lazy-array.ts';
import type { Dataset, Hdf5File } from '../hdf5/file.ts';
import { type Hdf5Record, numbersOf, textOf } from '../hdf5/values.ts';

interface DataArray {
  name: string;
  centering: Centering;
  dataset: Dataset;
}

export const DATA_GROUPS: Record<Centering, string> = { node: 'PointData', zone: 'CellData' };

/** A group that describes one VTK dataset, as it is at one step. */
export class VtkGroup {
  private constructor(
    readonly file: Hdf5File,
    readonly path: string,
    private readonly attributes: Hdf5Record,
    readonly state: number,
    readonly notes: string[],
  ) {}

  static async open(file: Hdf5File, path: string, state = 0, notes: string[] = []): Promise<VtkGroup> {
    return new VtkGroup(file, path, await file.attributes(path), state, notes);
  }

  child(name: string): Promise<VtkGroup> {
    return VtkGroup.open(this.file, `${this.path}/${name}`, this.state, this.notes);
  }

  async has(name: string): Promise<boolean> {
    return (await this.file.kind(`${this.path}/${name}`)) !== undefined;
  }

  /** The first files, of version 1.0, have no Type. */
  async type(): Promise<string | undefined> {
    const type = textOf(this.attributes.get('Type'))?.trim();
    if (type) return type;
    if (this.attributes.has('WholeExtent')) return 'ImageData';
    return (await this.has('Connectivity')) ? 'UnstructuredGrid' : undefined;
  }

  numbers(attribute: string): number[] {
    return numbersOf(this.attributes.get(attribute));
  }

  required(attribute: string, count: number): number[] {
    const values = this.numbers(attribute);
    if (values.length !== count) throw new Error(`${this.path} needs an attribute ${attribute} of ${count} numbers`);
    return values;
  }

  dataset(name: string): Promise<Dataset> {
    return this.file.dataset(`${this.path}/${name}`);
  }

  async counts(name: string, first: number, count: number): Promise<Uint32Array> {
    return toIndices(await (await this.dataset(name)).read(first, count));
  }

  /** This step's entry in the first of the named tables under Steps that exists. */
  async stepEntry(names: string[], column = 0): Promise<number | undefined> {
    for (const name of names) {
      const table = await this.file.optionalDataset(`${this.path}/Steps/${name}`);
      if (table) return (await table.read(this.state * (table.shape[1] ?? 1) + column, 1))[0];
    }
    return undefined;
  }

  async arrays(): Promise<DataArray[]> {
    const arrays: DataArray[] = [];
    for (const centering of ['node', 'zone'] as const) {
      const group = `${this.path}/${DATA_GROUPS[centering]}`;
      for (const name of (await this.has(DATA_GROUPS[centering])) ? await this.file.names(group) : []) {
        const dataset = await this.file.optionalDataset(`${group}/${name}`);
        if (dataset?.isNumeric) arrays.push({ name, centering, dataset });
        else this.notes.push(`"${name}" is left out: it is not an array of integers or of 32- or 64-bit floats.`);
      }
    }
    return arrays;
  }
}
