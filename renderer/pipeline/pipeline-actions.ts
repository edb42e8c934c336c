import type { Definition, PlotDefinition } from '../../shared/definitions/definition.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { Pseudocolor } from '../../shared/definitions/plots/pseudocolor.ts';
import { operatorDefinition, plotDefinition } from '../../shared/definitions/registry.ts';
import { operatorVariable } from '../../shared/expressions/operator-variables.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { OperatorNode, PlotNode, Source } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, currentScene, edit } from '../state/scene.ts';
import { currentSelection, type Selected, select } from '../state/selection.ts';
import { usePlotStatuses } from '../view/plot-status.ts';
import { fittedAttributes } from './fit-operator.ts';
import { FIELD_LINES, fieldLineVariables, variablesFor } from './plot-variables.ts';

const CURVE = 'Curve';

/** The source that a new plot would show: the selected one, or else the newest. */
export const targetSource = ({ source }: Selected): Source | undefined => source ?? currentScene().sources.at(-1);

/** The plot that an operator or a query would act on: the selected one, or else the newest that is in view. */
export const targetPlot = ({ plot, source, view }: Selected): PlotNode | undefined =>
  plot ??
  currentScene().plots.findLast(
    ({ viewId, sourceId, visible }) => visible && viewId === view.id && sourceId === (source?.id ?? sourceId),
  );

function createPlot(...commands: Command[]): void {
  attempt(applyCommands(commands).then(([plotId]) => plotId && select({ kind: 'plot', plotId })));
}

const plotCommand = ({ name, interactiveDefaults }: PlotDefinition, source: Source, variable: string): Command => ({
  type: 'addPlot',
  sourceId: source.id,
  viewId: currentSelection().view.id,
  plotType: name,
  variable,
  attributes: interactiveDefaults,
});

function operatorCommand(
  { name, interactiveDefaults }: Definition,
  plotId: string,
  chosen?: Attributes,
): Command & { type: 'addOperator' } {
  const status = usePlotStatuses.getState()[plotId];
  const bounds = status?.state === 'shown' && status.summary.bounds;
  const attributes = { ...interactiveDefaults, ...(bounds && fittedAttributes(name, bounds)), ...chosen };
  return { type: 'addOperator', plotId, operatorType: name, attributes };
}

/** With no variable given, carries on with the selected plot's if it suits. */
export function addPlot(definition: PlotDefinition, source: Source, variable?: string): void {
  const suitable = variablesFor(definition.accepts, source);
  const carried = suitable.find((name) => name === currentSelection().plot?.variable);
  createPlot(plotCommand(definition, source, variable ?? carried ?? suitable[0]));
}

/** A Pseudocolor plot with the IntegralCurve operator, which is how VisIt draws field lines. */
export function addFieldLines(source: Source, variable = fieldLineVariables(source)[0]): void {
  // Named last, because a plot that starts with this variable gets the operator with VisIt's single seed.
  createPlot(
    plotCommand(plotDefinition(Pseudocolor.name), source, operatorVariable(variable)?.input ?? variable),
    operatorCommand(operatorDefinition(FIELD_LINES), '$0'),
    { type: 'updatePlot', plotId: '$0', variable, attributes: { lineWidth: 1 } },
  );
}

export const duplicatePlot = (plot: PlotNode, viewId?: string): void =>
  createPlot({ type: 'duplicatePlot', plotId: plot.id, viewId });

/** A field that needs a vector cannot start with the plot's own variable when that is none. */
function startingVectors({ fields }: Definition, source: Source, plotted: string): Attributes {
  const vectors = variablesFor(['vector'], source);
  if (vectors.length === 0 || vectors.includes(plotted)) return {};
  const wanting = Object.entries(fields).filter(([, field]) => field.kind === 'variable' && field.accepts === 'vector');
  return Object.fromEntries(wanting.map(([name]) => [name, vectors[0]]));
}

/** Only a Curve plot can show a lineout, and it needs a view of its own. */
async function addLineoutBeside({ id, sourceId, variable, operators }: PlotNode, lineout: Definition): Promise<void> {
  const copies = operators.filter(({ enabled }) => enabled);
  const created = await applyCommands([
    { type: 'addView' },
    { type: 'addPlot', sourceId, viewId: '$0', plotType: CURVE, variable },
    ...copies.map(
      ({ type, attributes }): Command => ({ type: 'addOperator', plotId: '$1', operatorType: type, attributes }),
    ),
    { ...operatorCommand(lineout, id), plotId: '$1' },
  ]);
  if (created[1]) select({ kind: 'plot', plotId: created[1], operatorId: created.at(-1) ?? undefined });
}

export function addOperator(definition: Definition, plot: PlotNode): void {
  const { id: plotId, type, sourceId, variable } = plot;
  if (definition.name === 'Lineout' && type !== CURVE) {
    attempt(addLineoutBeside(plot, definition));
    return;
  }
  const source = sourceOf(currentScene(), sourceId);
  const commands: Command[] = [operatorCommand(definition, plotId, startingVectors(definition, source, variable))];
  if (definition.name === FIELD_LINES && type === Pseudocolor.name && !operatorVariable(variable)) {
    commands.push({ type: 'updatePlot', plotId, variable: fieldLineVariables(source)[0] });
  }
  attempt(applyCommands(commands).then(([operatorId]) => operatorId && select({ kind: 'plot', plotId, operatorId })));
}

type Part = Omit<Selected, 'view'>;

/** Hides or shows a plot; bypasses or restores an operator. */
export function toggle({ plot, operator }: Part): void {
  if (plot && operator) {
    edit({ type: 'updateOperator', plotId: plot.id, operatorId: operator.id, enabled: !operator.enabled });
  } else if (plot) {
    edit({ type: 'updatePlot', plotId: plot.id, visible: !plot.visible });
  }
}

/** A plot of what an operator made goes back to a variable of its source when that operator goes. */
function plainAgain(plot: PlotNode, removed: OperatorNode): Command[] {
  const made = operatorVariable(plot.variable);
  if (made?.operator !== FIELD_LINES || removed.type !== FIELD_LINES) return [];
  const scalars = variablesFor(['scalar'], sourceOf(currentScene(), plot.sourceId));
  return [{ type: 'updatePlot', plotId: plot.id, variable: scalars[0] ?? `${made.input}_magnitude` }];
}

export function remove({ source, plot, operator }: Part): void {
  if (plot && operator) {
    attempt(
      applyCommands([
        { type: 'removeOperator', plotId: plot.id, operatorId: operator.id },
        ...plainAgain(plot, operator),
      ]),
    );
  } else if (plot) {
    const next = currentScene().plots.findLast(({ id, viewId }) => id !== plot.id && viewId === plot.viewId);
    if (currentSelection().plot?.id === plot.id) {
      select(next ? { kind: 'plot', plotId: next.id } : { kind: 'source', sourceId: plot.sourceId });
    }
    edit({ type: 'removePlot', plotId: plot.id });
  } else if (source) {
    edit({ type: 'removeSource', sourceId: source.id });
  }
}
