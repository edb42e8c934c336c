import { inMemory, interleaved, readAll } from '../assembly/lazy-array.ts';
import type { ByteSource } from '../io/input-file.ts';

/** The particles of one time, in one file. */
export interface Frame {
  time: number;
  read(file: ByteSource): Promise<Particles>;
}

export interface Particles {
  /** x, y, z of each. */
  points: Float64Array;
  /** In the order of `FrameList.columns`. */
  columns: Float64Array[];
}

/** In the order of the file, so a time may come again after a restart. */
export interface FrameList {
  frames: Frame[];
  /** What else each particle has. One named `PARTICLE` tells it from the others; without it, its place does. */
  columns: string[];
  notes: string[];
}

export const PARTICLE = 'particle';
/** What other programs call it. */
export const PARTICLE_NAMES = /^(?:particle|(?:particle|tracer)?[ _]?id)$/i;

export const pointsOfAxes = (axes: Float64Array[]): Promise<Float64Array> =>
  readAll(interleaved(axes.map(inMemory))) as Promise<Float64Array>;
