import type { Attributes } from '../definitions/fields.ts';
import type { NamedExpression } from './catalog.ts';

/** A plot or an operator by its VisIt name, with every field filled in. */
export interface Stage {
  type: string;
  attributes: Attributes;
}

/** What is switched off. Domains and levels are indices from 0; materials are names. */
export interface Subsets {
  domainsOff: number[];
  levelsOff: number[];
  materialsOff: string[];
}

/** Everything that decides a dataset. Equal pipelines over unchanged files give equal data. */
export interface Pipeline {
  /** A file on the engine's host, or a numbered series as `dir/name*.vtk database`. */
  path: string;
  state: number;
  /** Finds the step even if others have come or gone. It counts only while its `state` is the pipeline's. */
  step?: { state: number; key: string };
  /** A variable, expression, mesh or material. */
  variable: string;
  expressions: NamedExpression[];
  subsets?: Subsets;
  operators: Stage[];
}
