import { shownValue } from '../../../shared/definitions/operators/integral-curve.ts';
import { operatorVariable } from '../../../shared/expressions/operator-variables.ts';
import type { Pipeline } from '../../../shared/protocol/pipeline.ts';

/** What a plot's values are. For field lines that is the operator's choice, and not the plot's variable. */
export function quantityOf({ variable, operators }: Pipeline): string {
  const made = operatorVariable(variable);
  const { dataValue, dataVariable } = operators.find(({ type }) => type === made?.operator)?.attributes ?? {};
  if (!made || !dataValue) return made?.input ?? variable;
  const carried = dataVariable === 'default' ? made.input : String(dataVariable);
  if (dataValue === 'Variable') return carried;
  if (dataValue === 'VariableAtSeed') return `${carried} at the seed`;
  return `${made.input}: ${shownValue(String(dataValue))
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()}`;
}
