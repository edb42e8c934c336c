import type { StepInfo, Timeline } from '../../shared/protocol/catalog.ts';
import type { Bounds, Vec3 } from '../../shared/values.ts';
import type { Horizon } from '../horizons/types.ts';
import type { Topology } from '../mesh/cells/cells.ts';
import type { Span } from '../mesh/ghosts.ts';
import type { Block } from '../mesh/types.ts';

export interface Format {
  name: string;
  /** Lower case, with the dot. Used when no format recognises the content. */
  extensions: string[];
  /** Decides from the file's first few kilobytes. */
  recognises(head: Uint8Array, path: string): boolean;
  /** A weaker sign, consulted only when neither content nor extension has decided. */
  resembles?(head: Uint8Array, path: string): boolean;
  open(path: string, context: OpenContext): Promise<Database>;
  /** For files whose names say more than their order. Undefined unless they are all of this format. */
  openSeries?(paths: string[], context: OpenContext): Promise<Database | undefined>;
}

/** A kind of folder that opens as one source. */
export interface FolderFormat {
  name: string;
  /** Undefined if the folder is not of this kind. */
  open(path: string): Promise<Database | undefined>;
}

export interface OpenContext {
  /** Opens a file that an index names, in any format. Refuses an index that leads back to itself. */
  open(path: string): Promise<Database>;
}

/** Opening a database or a step reads headers only. Neither holds a file open, so there is nothing to close. */
export interface Database {
  format: string;
  timeline: Timeline;
  /** What was passed over in the source as a whole, in words for the user. */
  notes?: string[];
  horizons?: Horizon[];
  /** The timeline with the times and cycles that only each step's own header holds. */
  readTimeline?(): Promise<Timeline>;
  step(state: number): Promise<Step>;
  /** A name for each step that stays while others come and go. Caches go by it. */
  stepKeys?: string[];
  /** The files that an index or a series names for a step. */
  filesOf?(state: number): string[];
}

export interface Step {
  info: StepInfo;
  /** What was passed over, in words for the user. */
  notes?: string[];
  /** The z of a flat mesh, or NaN for an empty one, so that an index can tell whether its parts share a plane. */
  planeZ?: number;
  /** The meshes that show whether a step is whole, where its files go on growing and most of it is older than it. */
  witnesses?: string[];
  /** How much was read to learn `info`. An index stops looking at its parts when that grows large. */
  headerBytes?: number;
  domain(mesh: string, index: number): Promise<Domain>;
}

export interface Domain {
  name?: string;
  level?: number;
  /** Present only where headers hold them. */
  bounds?: Bounds;
  /** Nodes along each axis of a structured domain whose reader honours `ReadRequest.slab`. */
  dimensions?: Vec3;
  /** Of an unstructured domain, where headers give it. A big one is then cut into chunks. */
  size?: DomainSize;
  read(request: ReadRequest): Promise<Block>;
  /**
   * These zones, with their nodes numbered as in the domain, in a connectivity that the caller may change. Undefined
   * if it turns out that they can only be read with all the others. A reader that has this honours `ReadRequest.run`.
   */
  readCells?(zones: Span, signal?: AbortSignal): Promise<Topology | undefined>;
}

export interface DomainSize {
  zones: number;
  nodes: number;
}

/** Zones and nodes that need have nothing to do with each other. */
export interface Run {
  zones: Span;
  nodes: Span;
  withPoints: boolean;
}

export interface ReadRequest {
  /** Variables and materials. One that this domain lacks is left out of the block. */
  variables: string[];
  /** Read only these node planes along the grid's `slabAxis`, both included, and the zones between them. */
  slab?: [first: number, last: number];
  /**
   * Read only these values and flags. The block's mesh has no cells, and a node that hides its zones is flagged
   * GHOST_HIDDEN.
   */
  run?: Run;
  signal?: AbortSignal;
}
