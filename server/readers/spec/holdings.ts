import type { Centering } from '../../../shared/protocol/catalog.ts';
import type { LazyArray } from '../assembly/lazy-array.ts';
import type { Geometry } from '../dataset/piece.ts';

/** Rows at times. */
export interface Table {
  /** Without extensions: `AhA/ArealMass`. */
  name: string;
  /** The first is the time, or whatever else the rows go by. */
  columns: string[];
  /** Whether a row replaces an earlier one with the same first value. */
  timed: boolean;
  read(column: number): Promise<Float64Array>;
}

/** A mesh with its variables at one time, as far as one file has it. */
export interface Snapshot {
  /** Of the mesh, without extensions. */
  name: string;
  time: number;
  open(): Promise<Observed>;
}

export interface Observed {
  geometry: Geometry;
  /** One for each component of a tensor: `Shift_x`. */
  arrays: { name: string; centering: Centering; values: LazyArray }[];
  /** Tells it from the other domains of its time. */
  name?: string;
}

/** What one file holds. */
export interface Holdings {
  path: string;
  code: 'SpEC' | 'SpECTRE';
  tables: Table[];
  snapshots: Snapshot[];
  notes: string[];
}
