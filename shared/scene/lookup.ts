import { FarglassError } from '../errors.ts';
import type { OperatorNode, PlotNode, Scene, Source, View } from './document.ts';

function byId<Item extends { id: string }>(items: Item[], id: string, noun: string): Item {
  const found = items.find((item) => item.id === id);
  if (!found) throw new FarglassError(`The scene has no ${noun} "${id}".`);
  return found;
}

export const sourceOf = (scene: Scene, id: string): Source => byId(scene.sources, id, 'source');
export const plotOf = (scene: Scene, id: string): PlotNode => byId(scene.plots, id, 'plot');
export const viewOf = (scene: Scene, id: string): View => byId(scene.views, id, 'view');
export const operatorOf = (plot: PlotNode, id: string): OperatorNode => byId(plot.operators, id, 'operator');

const MOVING_OPERATORS = [
  'Transform',
  'Displace',
  'Elevate',
  'Reflect',
  'Replicate',
  'Project',
  'Revolve',
  'Extrude',
  'DataBinning',
];

export const movesTheMesh = ({ operators }: PlotNode): boolean =>
  operators.some(
    ({ enabled, type, attributes }) => enabled && (MOVING_OPERATORS.includes(type) || attributes.project2d),
  );
