import type { Attributes } from '../../shared/definitions/fields.ts';
import type { MeshInfo, StepInfo, Timeline } from '../../shared/protocol/catalog.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import type { DrawSummary, Piece, SurfacePiece } from '../../shared/protocol/geometry.ts';
import type { Pipeline } from '../../shared/protocol/pipeline.ts';
import type { Bounds } from '../../shared/values.ts';
import type { Geometry } from '../geometry/types.ts';
import type { Horizon } from '../horizons/types.ts';
import type { Block } from '../mesh/types.ts';

/**
 * Every thread of every rank is a member of the team, and runs the same request over its own blocks. All
 * members make the same collective calls in the same order, also those that hold no block. Values are plain
 * data and typed arrays. When one member fails, the calls of the others reject.
 */
export interface Team {
  index: number;
  size: number;
  /**
   * Every member gets `finish` of all the values merged, in an order that depends on the team's size.
   * `finish` runs on one member, so a large total need not be sent back.
   */
  allReduce<Value, Result = Value>(
    value: Value,
    merge: (a: Value, b: Value) => Value,
    finish?: (total: Value) => Result,
  ): Promise<Result>;
  /** Every member gets every member's value, by index. For small values. */
  allGather<Value>(value: Value): Promise<Value[]>;
  /** Sends outgoing[i] to member i, and returns what each member sent to this one. */
  exchange<Value>(outgoing: (Value | null)[]): Promise<(Value | null)[]>;
}

/** One member's share of a block list. Loading is lazy and makes no collective call. */
export interface Part {
  /** Orders the parts of all members, the same way for any size of team. */
  key: number;
  load(): Promise<Block[]>;
}

/** A mesh with its variables, as one member of the team sees it. */
export interface Dataset {
  spatialDimension: 1 | 2 | 3;
  /** What `default` means in a variable field. */
  variable: string;
  parts: Part[];
  axisLabels?: string[];
  /** The stored mesh that it came from. */
  source?: MeshInfo;
  /** An operator gave the variable a new meaning, as IntegralCurve does. */
  redefined?: boolean;
  /** Set by a Box operator: the region that later resampling covers. */
  box?: Bounds;
  /** Zones were cut by material, each on its own, so faces between solids no longer match. */
  cutByMaterial?: boolean;
  /** Some parts are chunks of an unstructured domain, and have `seamNodes`. */
  chunked?: boolean;
  /** Reflect or Replicate made so many parts of each. A part's key, modulo this, says which image it is. */
  images?: number;
}

export interface TeamContext {
  team: Team;
  /** `throwIfAborted` sees a cancel even inside a long loop. */
  signal: AbortSignal;
  /** This member has done so many of its parts. */
  progress(label: string, done: number, total: number): void;
}

export interface RunContext extends TeamContext {
  pipeline: Pipeline;
  step: StepInfo;
  /** The dataset before any operator. */
  original: Dataset;
  /** Evaluates another pipeline with these further variables, for work across files and times. Collective. */
  evaluate(pipeline: Pipeline, variables?: string[]): Promise<Dataset>;
  /** The plot's variable, then the others that the request needs. */
  variables: string[];
  /** Keeps the blocks, as far as the cache has room, for a step that passes over a dataset more than once. */
  keep(dataset: Dataset): Dataset;
  timelineOf(path: string): Promise<Timeline>;
  horizonsOf(path: string): Promise<Horizon[]>;
  warn(message: string): void;
}

/** For a stage whose result depends on where blocks end: unstructured domains are not cut, and perhaps not flat grids. */
export type Uncut = 'cells' | 'flats and cells';

export interface Operator<Fields = Attributes> {
  /** The variables that it reads besides the plot's own. */
  needs?(attributes: Fields): string[];
  whole?: Uncut;
  /** Makes its collective calls here, and leaves the work per block to the parts that it returns. */
  apply(input: Dataset, attributes: Fields, context: RunContext): Promise<Dataset>;
}

export interface PlotContext extends RunContext {
  triangleBudget: number;
  /** Surfaces, lines and points go as Geometry, which the engine merges, splits and fits to the budget. */
  emit(piece: Geometry | Exclude<Piece, SurfacePiece>): Promise<void>;
}

export interface Plot<Fields = Attributes> {
  /** Of the picture, where that is not the dataset's: 1 for a histogram. */
  spatialDimension?: 1 | 2 | 3;
  whole?: Uncut;
  needs?(attributes: Fields): string[];
  /** Emits this member's pieces. What member 0 returns is laid over the summary that the engine works out. */
  draw(input: Dataset, attributes: Fields, context: PlotContext): Promise<Partial<DrawSummary>>;
}

export interface Query {
  /** VisIt's name for it. */
  name: string;
  /** It loads no part, so none need be made ready. */
  readsNothing?: boolean;
  needs?(args: Attributes): string[];
  /** Member 0's result is the answer. */
  run(input: Dataset, args: Attributes, context: RunContext): Promise<QueryResult>;
}
