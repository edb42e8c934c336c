import type { Definition, PlotDefinition } from '../../shared/definitions/definition.ts';
import { variablesOf } from '../../shared/expressions/variables.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { PlotNode, Source } from '../../shared/scene/document.ts';
import { attempt } from '../state/notices.ts';
import { applyCommands, currentScene, edit } from '../state/scene.ts';
import { currentSelection, type Selected, select } from '../state/selection.ts';

/** The source that a new plot would show: the selected one, or else the newest. */
export const targetSource = ({ source }: Selected): Source | undefined => source ?? currentScene().sources.at(-1);

export function variablesFor({ accepts }: Pick<PlotDefinition, 'accepts'>, source: Source): string[] {
  return variablesOf(source.info, currentScene().expressions)
    .filter(({ kind }) => accepts.includes(kind))
    .map(({ name }) => name);
}

function createPlot(command: Command): void {
  attempt(applyCommands([command]).then(([plotId]) => plotId && select({ kind: 'plot', plotId })));
}

/** With no variable given, carries on with the selected plot's if it suits. */
export function addPlot(definition: PlotDefinition, source: Source, variable?: string): void {
  const { view, plot } = currentSelection();
  const suitable = variablesFor(definition, source);
  createPlot({
    type: 'addPlot',
    sourceId: source.id,
    viewId: view.id,
    plotType: definition.name,
    variable: variable ?? suitable.find((name) => name === plot?.variable) ?? suitable[0],
    attributes: definition.interactiveDefaults,
  });
}

export const duplicatePlot = (plot: PlotNode, viewId?: string): void =>
  createPlot({ type: 'duplicatePlot', plotId: plot.id, viewId });

export function addOperator({ name, interactiveDefaults }: Definition, { id: plotId }: PlotNode): void {
  const added = applyCommands([{ type: 'addOperator', plotId, operatorType: name, attributes: interactiveDefaults }]);
  attempt(added.then(([operatorId]) => operatorId && select({ kind: 'plot', plotId, operatorId })));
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

export function remove({ source, plot, operator }: Part): void {
  if (plot && operator) {
    edit({ type: 'removeOperator', plotId: plot.id, operatorId: operator.id });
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
