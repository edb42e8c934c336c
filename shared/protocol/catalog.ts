import type { Bounds } from '../values.ts';

export type Centering = 'node' | 'zone';

export interface MeshInfo {
  name: string;
  /** 1 for a curve, whose only variable holds its y values. 2 when the mesh lies in a plane of constant z. */
  spatialDimension: 1 | 2 | 3;
  domains: number;
  /** The number that the file gives its first domain; 0 if absent. */
  firstDomainNumber?: number;
  /** Present only where headers hold them. */
  bounds?: Bounds;
  levels?: number;
  axisLabels?: string[];
  axisUnits?: string[];
}

export interface VariableInfo {
  name: string;
  /** The name in the file, where `name` had to differ from it. */
  storedName?: string;
  mesh: string;
  centering: Centering;
  components: number;
  units?: string;
}

export interface MaterialInfo {
  name: string;
  mesh: string;
  materials: { number: number; name: string }[];
}

export interface NamedExpression {
  name: string;
  definition: string;
}

/** What one time step holds. It comes from headers alone. */
export interface StepInfo {
  meshes: MeshInfo[];
  variables: VariableInfo[];
  materials: MaterialInfo[];
  /** Expressions that the file itself defines. */
  expressions: NamedExpression[];
  time?: number;
  cycle?: number;
}

export interface Timeline {
  timeSteps: number;
  /** One per step, or empty when the source does not say. */
  times: number[];
  cycles: number[];
}

/** A source's steps, with the contents of one of them. */
export interface SourceInfo extends Timeline, StepInfo {
  format: string;
  /** What was passed over, in words for the user. */
  notes: string[];
  /** How many apparent horizons it has, if any. */
  horizons?: number;
  /** A name for each step that stays while others come and go. Without them, steps are only ever added at the end. */
  stepKeys?: string[];
  /** A running simulation, which is followed as soon as it is opened. */
  live?: boolean;
}

/** What a source that is being followed holds now. */
export interface SourceNews {
  /** Made absolute. */
  path: string;
  /** The complete steps only. Absent when they are as before, or there are none. */
  info?: SourceInfo;
  /** For each of those steps its cycle, or else the number in its file's name, or else its place. */
  numbers?: number[];
  /** A step that was reported before now holds other data. */
  rewritten?: boolean;
  /** So do all of them: another run has taken the place of the first. */
  restarted?: boolean;
  /** Why the next step is held back, in words for the user. */
  waiting?: string;
}

export interface SourceStatistics {
  points: number;
  cells: number;
  bounds: Bounds | null;
  variables: { name: string; centering: Centering; min: number | null; max: number | null }[];
}

/** Steps that have no names go by their place. */
export const keysOfSteps = (timeSteps: number, stepKeys?: string[]): string[] =>
  stepKeys ?? Array.from({ length: timeSteps }, (_, state) => String(state));
