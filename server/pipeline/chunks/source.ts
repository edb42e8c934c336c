import { FarglassError } from '../../../shared/errors.ts';
import { type Topology, uniformTopology } from '../../mesh/cells/cells.ts';
import { type NumberedCells, pickCells } from '../../mesh/cells/numbered.ts';
import { VERTEX } from '../../mesh/cells/shapes.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { nodeCount, zoneCount } from '../../mesh/grid.ts';
import { numbersIn } from '../../mesh/lists.ts';
import { type Block, GHOST_HIDDEN, type UnstructuredMesh } from '../../mesh/types.ts';
import { hiddenAtNodes } from '../../readers/dataset/ghosts.ts';
import type { Domain, DomainSize, Run } from '../../readers/types.ts';
import type { OpenStep } from '../sources.ts';
import { Hosts, type Values, type Wanted } from './hosts.ts';
import { runOf, type Slots } from './slots.ts';

/**
 * A big unstructured domain as the slots read it: each its own run of the zones and nodes. Where the file does
 * not allow that, the first slot reads all.
 */
export class ChunkSource {
  /** A file with points and no cells is a point mesh. */
  readonly bare: boolean;
  readonly zones: number;
  readonly hasRuns: boolean;
  private whole?: Block;

  constructor(
    private readonly step: OpenStep,
    private readonly domain: Domain,
    readonly size: DomainSize,
    readonly slots: Slots,
    private readonly label: string,
  ) {
    this.bare = size.zones === 0;
    this.zones = size.zones || size.nodes;
    this.hasRuns = domain.readCells !== undefined;
  }

  runOf(slot: number): Omit<Run, 'withPoints'> {
    const { count } = this.slots;
    return { zones: runOf(slot, count, this.size.zones), nodes: runOf(slot, count, this.size.nodes) };
  }

  /** Collective. */
  async readValues(variables: string[], withPoints: boolean): Promise<Hosts> {
    const { step, domain, slots } = this;
    const { signal } = slots.context;
    const held = await slots.map(this.label, async (_, slot): Promise<Values> => {
      if (!this.hasRuns && slot > 0) return { fields: new Map() };
      const { mesh, fields, ghostZones, ghostNodes, materials } = this.hasRuns
        ? await step.readUncached(domain, { variables, run: { ...this.runOf(slot), withPoints }, signal })
        : await this.readWhole(variables);
      if (this.bare) for (const [name, { centering }] of fields) if (centering === 'zone') fields.delete(name);
      if (!withPoints) return { fields, materials };
      return { points: (mesh as UnstructuredMesh).points, fields, ghostZones, ghostNodes, materials };
    });
    return new Hosts(slots, this.hasRuns ? slots.count : 1, this.size, held);
  }

  /** Not collective. Undefined where the cells cannot be read by themselves. */
  async readRun(slot: number): Promise<Topology | undefined> {
    if (this.bare) return uniformTopology(VERTEX, numbersIn(this.runOf(slot).nodes));
    return this.step.stamps.record(() => this.domain.readCells?.(this.runOf(slot).zones, this.slots.context.signal));
  }

  /** Collective. The cells of each slot's run. */
  async readCells(): Promise<NumberedCells[]> {
    const { slots } = this;
    const numbersOf = (slot: number): Span => runOf(slot, slots.count, this.zones);
    let declined = false;
    const runs = await slots.map(this.label, async (_, slot) => {
      const cells = declined ? undefined : await this.readRun(slot);
      declined = !cells;
      return cells && { ...cells, numbers: numbersOf(slot) };
    });
    if (!(await slots.any(declined))) return runs as NumberedCells[];
    runs.length = 0;
    const [first] = await slots.map(this.label, (_, slot) =>
      slot === 0 ? (this.whole ?? this.readWhole([])) : undefined,
    );
    const all = first && { ...(first.mesh as UnstructuredMesh), numbers: [0, this.zones] as Span };
    this.whole = undefined;
    return slots.ask(
      'Dealing out the cells',
      (at) => [[0, slots.own[at]]],
      (_, slot) => ({ ...pickCells(all as NumberedCells, numbersIn(numbersOf(slot))), numbers: numbersOf(slot) }),
      (_, [cells]) => cells,
    );
  }

  /** The zones of a point mesh that the file lacks have no values there. */
  wanted({ zones, nodes }: Wanted): Wanted {
    return { zones: this.bare ? [0, 0] : zones, nodes };
  }

  /** The flags of a chunk's zones that come from the file. */
  ghostZonesOf(block: Block): Uint8Array | undefined {
    if (this.bare) return block.ghostNodes;
    return this.hasRuns ? hiddenAtNodes(block, GHOST_HIDDEN) : block.ghostZones;
  }

  private async readWhole(variables: string[]): Promise<Block> {
    const block = await this.step.readUncached(this.domain, { variables, signal: this.slots.context.signal });
    if (zoneCount(block.mesh) !== this.size.zones || nodeCount(block.mesh) !== this.size.nodes) {
      throw new FarglassError('The file changed while its mesh was being read.', { hint: 'Try again.' });
    }
    this.whole = block;
    return block;
  }
}
