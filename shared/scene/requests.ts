import type { Definition } from '../definitions/definition.ts';
import { operatorDefinition, plotDefinition } from '../definitions/registry.ts';
import type { SourceInfo } from '../protocol/catalog.ts';
import type { Pipeline, Stage } from '../protocol/pipeline.ts';
import type { PlotNode, Scene } from './document.ts';
import { sourceOf, viewOf } from './lookup.ts';
import { sliderOf, stateAt } from './time.ts';

export interface PlotRequest {
  host: string;
  pipeline: Pipeline;
  plot: Stage;
}

/** What to ask of the engine for a plot at a slider position, or null before its source's first time. */
export function requestFor(
  scene: Scene,
  plot: PlotNode,
  position = viewOf(scene, plot.viewId).state,
): PlotRequest | null {
  const { host, path, info } = sourceOf(scene, plot.sourceId);
  const state = stateAt(info, sliderOf(scene, plot.viewId), position);
  if (state === null) return null;
  const operators = plot.operators
    .filter((operator) => operator.enabled)
    .map((operator) => engineStage(operatorDefinition(operator.type), operator));
  return {
    host,
    pipeline: {
      path,
      ...stepOf(info, state),
      variable: plot.variable,
      expressions: scene.expressions,
      subsets: plot.subsets,
      operators,
    },
    plot: engineStage(plotDefinition(plot.type), plot),
  };
}

/** The part of a pipeline that names one of a source's steps. */
export function stepOf({ stepKeys }: SourceInfo, state: number): Pick<Pipeline, 'state' | 'step'> {
  const key = stepKeys?.[state];
  return { state, step: key === undefined ? undefined : { state, key } };
}

/** Equal for requests that give equal data, wherever their step has moved to on the slider. */
export function requestKey(
  { pipeline: { state, step, ...pipeline }, ...request }: PlotRequest,
  revision: number,
): string {
  return JSON.stringify([request, pipeline, step?.key ?? state, revision]);
}

function engineStage({ fields }: Definition, { type, attributes }: Stage): Stage {
  const read = Object.entries(attributes).filter(([name]) => (fields[name]?.effect ?? 'engine') === 'engine');
  return { type, attributes: Object.fromEntries(read) };
}
