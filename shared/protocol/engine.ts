import type { Attributes } from '../definitions/fields.ts';
import type { Method } from '../rpc/methods.ts';
import type { Vec3 } from '../values.ts';
import type { SourceStatistics } from './catalog.ts';
import type { FileMethods } from './files.ts';
import type { DrawSummary } from './geometry.ts';
import type { Pipeline, Stage } from './pipeline.ts';
import type { SeriesRequest, SeriesResult } from './series-export.ts';

export interface EngineInfo {
  /** Null outside a scheduler. */
  jobId: string | null;
  ranks: number;
  /** Per rank. */
  threads: number;
  nodes: string[];
}

export interface Progress {
  kind: 'progress';
  label: string;
  /** 0 to 1, where known. */
  fraction?: number;
}

export interface DrawRequest {
  pipeline: Pipeline;
  /** Holds only the fields that the engine reads, so that a change of colours makes no new request. */
  plot: Stage;
  triangleBudget: number;
  /** Send coarse drafts of what has to wait, so that the whole picture is there early. */
  drafts?: boolean;
  /** Where the user looks. What has to wait is sent nearest first. */
  focus?: Vec3;
  /** A world-to-clip matrix, by columns. Surfaces beyond its four sides are left out, so the budget goes to the rest. */
  within?: number[];
  /** Neither quantize nor compress: for geometry that is saved, or where the link costs nothing. */
  lossless?: boolean;
  /** The `shape` of pieces that the client still holds. When present, even if empty, surfaces come with theirs. */
  knownShapes?: string[];
}

export type DrawItem =
  /** Comes first, and again when a request starts over: the pieces after it replace those before. */
  | { kind: 'begin'; spatialDimension: 1 | 2 | 3 }
  | Progress
  /**
   * `packed` is read with `unpackPiece`. A piece with a `draft` number stands in until a piece arrives that
   * `replaces` that number. No draft is left when the request is done. A piece that is `shapeless` has only
   * its values, and is unpacked along with an earlier, whole piece of the same `shape`.
   */
  | { kind: 'piece'; packed: Uint8Array; draft?: number; replaces?: number; shape?: string; shapeless?: boolean };

export interface QueryRequest {
  pipeline: Pipeline;
  name: string;
  /** By VisIt's keyword names, such as `use_actual_data`. */
  args: Attributes;
}

export interface QueryResult {
  value: number | number[] | null;
  text: string;
  /** VisIt's query output object. */
  details: Attributes;
}

/** By the names of VisIt's writers. `VTK` is the legacy format. */
export type ExportFormat = 'VTK' | 'Xmdv' | 'XYZ' | 'Curve2D' | 'BOV' | 'Tecplot' | 'STL' | 'PLY' | 'WavefrontOBJ';

export interface ExportOptions {
  /** For VTK, STL and PLY. */
  binary?: boolean;
  /** False leaves x, y and z out of Xmdv. */
  coordinates?: boolean;
  /** What starts a comment in Curve2D. */
  comment?: string;
}

export interface ExportRequest {
  pipeline: Pipeline;
  /** The index or single file to write, on the engine's host. With a `format`, its extension is added. */
  path: string;
  variables: string[];
  /** VTK's XML if absent. */
  format?: ExportFormat;
  options?: ExportOptions;
}

/** What rank 0 serves to a client that has proved the secret. */
export interface EngineMethods {
  hello: Method<null, EngineInfo>;
  draw: Method<DrawRequest, DrawSummary, DrawItem>;
  query: Method<QueryRequest, QueryResult, Progress>;
  statistics: Method<Pick<Pipeline, 'path' | 'state' | 'step'>, SourceStatistics, Progress>;
  export: Method<ExportRequest, { files: string[] }, Progress>;
  exportSeries: Method<SeriesRequest, SeriesResult, Progress>;
  shutdown: Method<null>;
}

/** What an engine inside a command's own process serves. It stands in for the metadata server too. */
export type EmbeddedMethods = EngineMethods & Pick<FileMethods, 'describe'>;
