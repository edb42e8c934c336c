import { plotDefinition } from '../../shared/definitions/registry.ts';
import type { Command } from '../../shared/scene/commands.ts';
import type { PlotNode, Scene, Source } from '../../shared/scene/document.ts';
import { sourceOf } from '../../shared/scene/lookup.ts';
import { applyCommands, currentScene } from '../state/scene.ts';
import { currentSelection, useSelection } from '../state/selection.ts';
import type { Picture, PlotRecipe } from './pictures.ts';

/** The charts and cuts that the panel made last, which its next ones replace. */
const replaceable = new Set<string>();

function dimensionOf(scene: Scene, { type, sourceId, variable, operators }: PlotNode): number {
  if (type === 'Curve' || type === 'Histogram') return 1;
  if (operators.some(({ enabled, attributes }) => enabled && attributes.project2d)) return 2;
  const { meshes, variables } = sourceOf(scene, sourceId).info;
  const mesh = variables.find(({ name }) => name === variable)?.mesh ?? variable;
  return meshes.find(({ name }) => name === mesh)?.spatialDimension ?? 3;
}

/** A view of the picture's dimension, the active one first, or else an empty one. */
function viewFor(scene: Scene, { dimension }: Picture): string | undefined {
  const ids = [currentSelection().view.id, ...scene.views.map(({ id }) => id)];
  const shown = (viewId: string): number =>
    Math.max(0, ...scene.plots.filter((plot) => plot.viewId === viewId).map((plot) => dimensionOf(scene, plot)));
  return ids.find((id) => shown(id) === dimension) ?? ids.find((id) => shown(id) === 0);
}

/** Adds the plots that a suitable view lacks, as one step of undo. The panel stays on show. */
export async function showPicture(source: Source, picture: Picture): Promise<void> {
  const scene = currentScene();
  const found = viewFor(scene, picture);
  const viewId = found ?? '$0';
  const present = scene.plots.filter((plot) => plot.viewId === viewId && plot.sourceId === source.id);
  const kept = present.filter(({ id }) => !replaceable.has(id));
  const commands: Command[] = found ? [] : [{ type: 'addView' }];
  for (const { id } of present) if (replaceable.has(id)) commands.push({ type: 'removePlot', plotId: id });
  const added: number[] = [];
  for (const recipe of picture.plots) {
    const same = kept.find((plot) => isLike(plot, recipe));
    if (same) {
      commands.push({ type: 'updatePlot', plotId: same.id, visible: true });
      continue;
    }
    const { type: plotType, variable, operators = [] } = recipe;
    const attributes = { ...plotDefinition(plotType).interactiveDefaults, ...recipe.attributes };
    const at = commands.push({ type: 'addPlot', sourceId: source.id, viewId, plotType, variable, attributes }) - 1;
    for (const { type, attributes } of operators)
      commands.push({ type: 'addOperator', plotId: `$${at}`, operatorType: type, attributes });
    added.push(at);
  }
  if (picture.dimension < 3) commands.push({ type: 'setCamera', viewId, view2D: null, viewCurve: null });
  const ids = await applyCommands(commands);
  for (const at of picture.dimension < 3 ? added : []) replaceable.add(ids[at] as string);
  useSelection.setState({ viewId: found ?? (ids[0] as string) });
}

const isLike = (plot: PlotNode, { type, variable, operators = [] }: PlotRecipe): boolean =>
  plot.type === type &&
  plot.variable === variable &&
  operators.every((stage, at) => plot.operators[at]?.attributes.axisType === stage.attributes.axisType);
