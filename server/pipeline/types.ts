import type { Attributes } from '../../shared/definitions/fields.ts';
import type { StepInfo } from '../../shared/protocol/catalog.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import type { DrawSummary, Piece } from '../../shared/protocol/geometry.ts';
import type { Pipeline } from '../../shared/protocol/pipeline.ts';
import type { Block } from '../mesh/types.ts';

/**
 * Every thread of every rank is a member of the team, and runs the same request over its own blocks. All
 * members make the same collective calls in the same order, also those that hold no block. Values are plain
 * data and typed arrays. When one member fails, the calls of the others reject.
 */
export interface Team {
  index: number;
  size: number;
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
}

export interface RunContext {
  team: Team;
  signal: AbortSignal;
  pipeline: Pipeline;
  step: StepInfo;
  /** The dataset before any operator. */
  original: Dataset;
  /** Evaluates another pipeline with these further variables, for work across files and times. Collective. */
  evaluate(pipeline: Pipeline, variables?: string[]): Promise<Dataset>;
  warn(message: string): void;
}

export interface Operator<Fields = Attributes> {
  /** The variables that it reads besides the plot's own. */
  needs?(attributes: Fields): string[];
  /** Makes its collective calls here, and leaves the work per block to the parts that it returns. */
  apply(input: Dataset, attributes: Fields, context: RunContext): Promise<Dataset>;
}

export interface PlotContext extends RunContext {
  triangleBudget: number;
  emit(piece: Piece): Promise<void>;
}

export interface Plot<Fields = Attributes> {
  needs?(attributes: Fields): string[];
  /** Emits this member's pieces. What member 0 returns is laid over the summary that the engine works out. */
  draw(input: Dataset, attributes: Fields, context: PlotContext): Promise<Partial<DrawSummary>>;
}

export interface Query {
  needs?(args: Attributes): string[];
  /** Member 0's result is the answer. */
  run(input: Dataset, args: Attributes, context: RunContext): Promise<QueryResult>;
}
