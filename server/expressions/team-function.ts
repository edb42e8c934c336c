import type { Constant, Term } from '../../shared/expressions/terms.ts';
import type { Dataset, RunContext } from '../pipeline/types.ts';

export type ExpressionContext = Omit<RunContext, 'original'>;

/** One call of a function that needs more than the block at hand. */
export interface TeamCall {
  name: string;
  dataset: Dataset;
  /** The fields of `dataset` that hold the arguments that have values, in order. */
  fields: string[];
  constants: Constant[];
  donor?: Term & { kind: 'donor' };
  mesh: string;
  /** The name for the result. */
  as: string;
  context: ExpressionContext;
}

/** Collective. Returns the dataset with the result as one more field. */
export type TeamFunction = (call: TeamCall) => Promise<Dataset>;
