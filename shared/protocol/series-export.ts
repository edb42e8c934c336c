import type { Pipeline } from './pipeline.ts';

interface Destination {
  /** On the engine's host; a relative one starts from the home folder. */
  path: string;
  replace: boolean;
}

/** Every step of a plot's data, as `path.pvd`, `path.visit` and the folder `path`. */
export interface PlotSeries extends Destination {
  pipeline: Pipeline;
  variables: string[];
}

/** The surfaces, trajectory and spin of each horizon, as a series each in the folder `path`. */
export interface HorizonSeries extends Destination {
  /** The source. */
  horizonsOf: string;
}

export type SeriesRequest = PlotSeries | HorizonSeries;

export interface ExportedSeries {
  pvd: string;
  visit: string;
  steps: number;
}

export interface SeriesResult {
  series: ExportedSeries[];
  warnings: string[];
}

export const describeSeries = ({ pvd, steps }: ExportedSeries): string =>
  `Wrote ${pvd} and its .visit: ${steps} step${steps === 1 ? '' : 's'}.`;
