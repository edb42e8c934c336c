import type { VariableKind } from '../../shared/definitions/definition.ts';
import { operatorVariable } from '../../shared/expressions/operator-variables.ts';
import { namesOfKind, type PlottableVariable, variablesOf } from '../../shared/expressions/variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { currentScene } from '../state/scene.ts';

export const FIELD_LINES = 'IntegralCurve';

/** What a source holds or an expression computes, without the variables that only an operator makes. */
export function plainVariables(
  source: Source,
  expressions: NamedExpression[] = currentScene().expressions,
): PlottableVariable[] {
  return variablesOf(source.info, expressions).filter(({ name }) => !operatorVariable(name));
}

export const variablesFor = (accepts: VariableKind[], source: Source): string[] =>
  namesOfKind(accepts, source.info, currentScene().expressions);

/** The variables of a Pseudocolor plot of field lines, one for each vector. */
export const fieldLineVariables = (source: Source): string[] =>
  variablesFor(['vector'], source).map((name) => `operators/${FIELD_LINES}/${name}`);

/** How a plot is listed. */
export function plotLabel({ type, variable }: PlotNode): [name: string, variable: string] {
  const made = operatorVariable(variable);
  return made?.operator === FIELD_LINES ? ['Field lines', made.input] : [type, variable];
}

export function variableLabel(name: string): string {
  const made = operatorVariable(name);
  return made?.operator === FIELD_LINES ? `${made.input} lines` : name;
}
