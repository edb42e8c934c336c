import type { StepInfo } from '../../../shared/protocol/catalog.ts';
import type { CellList } from '../dataset/cells.ts';
import { GrowingArray } from '../io/lines.ts';

export const SURFACE_INFO: Pick<StepInfo, 'meshes' | 'variables'> = {
  meshes: [{ name: 'mesh', spatialDimension: 3, domains: 1 }],
  variables: [],
};

export class CellListBuilder {
  private readonly offsets = new GrowingArray(Uint32Array);
  private readonly nodes = new GrowingArray(Uint32Array);

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return this.offsets.length - 1;
  }

  addNode(node: number): void {
    if (node !== node >>> 0) throw new Error('a cell uses a vertex that does not exist');
    this.nodes.push(node);
  }

  endCell(): void {
    this.offsets.push(this.nodes.length);
  }

  finish(): CellList {
    return { offsets: this.offsets.finish(), connectivity: this.nodes.finish() };
  }
}
