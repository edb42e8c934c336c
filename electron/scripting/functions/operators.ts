import type { Attributes } from '../../../shared/definitions/fields.ts';
import { OPERATORS } from '../../../shared/definitions/operators/all.ts';
import { isPluginName, operatorDefinition } from '../../../shared/definitions/registry.ts';
import { FarglassError } from '../../../shared/errors.ts';
import type { OperatorNode, PlotNode } from '../../../shared/scene/document.ts';
import { IDLE_OPERATORS } from '../../../shared/scripting/stored-settings.ts';
import {
  action,
  getter,
  optional,
  type ScriptFunction,
  type ScriptFunctions,
  type SentObject,
  sentObject,
  text,
  whole,
} from '../calls.ts';
import { attributesOf, objectFor } from '../object-types.ts';
import type { Session } from '../session/session.ts';
import { asScriptsSee } from '../session/stand-ins.ts';
import { namedAmong } from './compatibility.ts';
import { definitionAmong } from './plots.ts';

const allPlots = optional(whole, 0);

const isIdle = (type: string): boolean => IDLE_OPERATORS.some(({ name }) => name === type) && !isPluginName(type);

const typeOf = (attributes: SentObject): string =>
  definitionAmong([...OPERATORS, ...IDLE_OPERATORS], attributes, 'an operator').name;

const targets = (session: Session, all = 0): PlotNode[] =>
  session.targets(all).map((plot) => asScriptsSee(session, plot));

/** The one at the index, else the newest, else the only one: the first of these that has the type. */
function operatorFor({ operators }: PlotNode, type: string, index: number): OperatorNode | undefined {
  const matching = operators.filter((operator) => operator.type === type);
  const chosen = [operators[index], operators.at(-1)].find((operator) => operator?.type === type);
  if (chosen || matching.length < 2) return chosen ?? matching[0];
  throw new FarglassError(`The plot has ${matching.length} ${type} operators.`, {
    hint: 'Give the index of one as the second argument.',
  });
}

function setOptions(session: Session, type: string, attributes: Attributes, index: number, all: number): void {
  if (isIdle(type)) return;
  const commands = targets(session, all).flatMap((plot) => {
    const operator = operatorFor(plot, type, index);
    return operator ? [{ type: 'updateOperator', plotId: plot.id, operatorId: operator.id, attributes } as const] : [];
  });
  if (commands.length === 0) throw new FarglassError(`No active plot has a ${type} operator.`);
  session.apply(...commands);
}

function remove(session: Session, all: number, choose: (operators: OperatorNode[]) => OperatorNode[]): void {
  const plots = (all ? session.plots : session.activePlots).map((plot) => asScriptsSee(session, plot));
  session.apply(
    ...plots.flatMap(({ id: plotId, operators }) =>
      choose(operators).map(({ id }) => ({ type: 'removeOperator', plotId, operatorId: id }) as const),
    ),
  );
}

function operatorAt({ operators }: PlotNode, index: number): OperatorNode {
  if (!operators[index]) throw new FarglassError(`There is no operator ${index}; the plot has ${operators.length}.`);
  return operators[index];
}

const mover = (doc: string, by: number): ScriptFunction =>
  action(doc, { index: whole, allPlots }, (session, { index, allPlots }) =>
    session.apply(
      ...targets(session, allPlots).map(
        (plot) =>
          ({
            type: 'moveOperator',
            plotId: plot.id,
            operatorId: operatorAt(plot, index).id,
            index: index + by,
          }) as const,
      ),
    ),
  );

export const OPERATOR_FUNCTIONS: ScriptFunctions = {
  AddOperator: action(
    'Appends an operator to the active plots, or to all.',
    { name: text, allPlots },
    (session, { name, allPlots }) => {
      if (isIdle(name)) return session.sayOnce(`The ${name} operator has no effect.`);
      const definition = namedAmong(operatorDefinition, name, 'operator');
      const [operatorType, attributes] = [definition.name, session.setting(definition)];
      for (const { id: plotId, operators } of targets(session, allPlots)) {
        session.apply(
          { type: 'addOperator', plotId, operatorType, attributes },
          { type: 'moveOperator', plotId, operatorId: '$0', index: operators.length },
        );
      }
    },
  ),
  SetOperatorOptions: action(
    "Copies every field to the active plots' operator of that type. `index` chooses among several.",
    { attributes: sentObject, index: optional(whole, -1), allPlots },
    (session, { attributes, index, allPlots }) =>
      setOptions(session, typeOf(attributes), attributesOf(session, attributes), index, allPlots),
  ),
  ResetOperatorOptions: action(
    "Gives the active plots' operator of a type its default settings.",
    { name: text, allPlots },
    (session, { name, allPlots }) => {
      const definition = namedAmong(operatorDefinition, name, 'operator');
      setOptions(session, definition.name, session.setting(definition), -1, allPlots);
    },
  ),
  SetDefaultOperatorOptions: action(
    'Sets what later operators and attribute objects of that type start from.',
    { attributes: sentObject },
    (session, { attributes }) => session.stored.set(typeOf(attributes), attributesOf(session, attributes)),
  ),
  GetOperatorOptions: getter(
    "A copy of the settings of one of the first active plot's operators.",
    { index: whole },
    'Any',
    (session, { index }) => {
      const { type, attributes } = operatorAt(targets(session)[0], index);
      return objectFor(operatorDefinition(type), attributes);
    },
  ),
  RemoveLastOperator: action(
    'Removes the newest operator of the active plots.',
    { allPlots },
    (session, { allPlots }) => remove(session, allPlots, (operators) => operators.slice(-1)),
  ),
  RemoveAllOperators: action('Removes every operator of the active plots.', { allPlots }, (session, { allPlots }) =>
    remove(session, allPlots, (operators) => operators),
  ),
  RemoveOperator: action(
    'Removes one operator of the active plots.',
    { index: whole, allPlots },
    (session, { index, allPlots }) => {
      if (!allPlots) operatorAt(targets(session)[0], index);
      remove(session, allPlots, (operators) => operators.slice(index, index + 1));
    },
  ),
  PromoteOperator: mover('Moves an operator one place later.', 1),
  DemoteOperator: mover('Moves an operator one place earlier.', -1),
  OperatorPlugins: getter('The names of the operators.', {}, 'tuple[str, ...]', () =>
    OPERATORS.map(({ name }) => name),
  ),
  NumOperatorPlugins: getter('The number of operators.', {}, 'int', () => OPERATORS.length),
};
