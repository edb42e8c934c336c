import { InvalidArgumentError } from 'commander';
import { plotDefinition } from '../../shared/definitions/registry.ts';
import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { kindsOf, namesOfKind, requireVariable } from '../../shared/expressions/variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import { emptyScene, type PlotNode, type Scene } from '../../shared/scene/document.ts';
import { chooseFrom } from '../../shared/text.ts';
import { definedExpressions, operatorStages, type PipelineOptions, stageOf } from './pipeline-options.ts';
import type { DescribedSource } from './source.ts';

export interface PlotOptions extends PipelineOptions {
  plot: string[];
  plotAttributes?: string[];
}

type PlotChoice = Stage & { variable: string };

const MAX_SIDE = 8192;

/** Reads the options now, so that a mistake costs no wait. The scene is made once its source is known. */
export async function sceneMaker(options: PlotOptions): Promise<(source: DescribedSource) => Scene> {
  const plots = await plotChoices(options);
  const operators = await operatorStages(
    options,
    plots.map(({ variable }) => variable),
  );
  const expressions = definedExpressions(options);
  return (source) => {
    const resolver = new Resolver(source.info, expressions);
    for (const { type, variable } of plots) {
      const kinds = kindsOf(requireVariable(variable, resolver, source.path), source.info);
      // The other plots make do with more kinds than they are offered for.
      if (type !== 'Vector' || kinds.includes('vector')) continue;
      const vectors = namesOfKind(['vector'], source.info, expressions);
      throw new FarglassError(`A Vector plot needs a vector, which "${variable}" is not.`, {
        hint: vectors.length > 0 ? chooseFrom(vectors) : "Make one with --define 'v={vx, vy, vz}'.",
      });
    }
    return sceneOf(source, plots, operators, expressions);
  };
}

export function parseSize(text: string): ImageSize {
  const [width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? [0, 0, 0]).slice(1).map(Number);
  if (Math.min(width, height) >= 16 && Math.max(width, height) <= MAX_SIDE) return { width, height };
  throw new InvalidArgumentError(`Give WIDTHxHEIGHT, each from 16 to ${MAX_SIDE}.`);
}

async function plotChoices({ plot, plotAttributes = [] }: PlotOptions): Promise<PlotChoice[]> {
  const stage = (spec: string): Promise<Stage> => stageOf(spec, plotDefinition, true);
  const settings = await Promise.all(plotAttributes.map(stage));
  const plots: PlotChoice[] = [];
  for (const text of plot) {
    const [, name, variable] = /^([^:]+):(.+)$/s.exec(text) ?? [];
    if (!name)
      throw new FarglassError(`--plot needs TYPE:VARIABLE, not "${text}".`, {
        hint: 'An example is Pseudocolor:density.',
      });
    const plain = await stage(plotDefinition(name).name);
    plots.push({ ...(settings.findLast(({ type }) => type === plain.type) ?? plain), variable });
  }
  const unused = settings.find(({ type }) => !plots.some((choice) => choice.type === type));
  if (unused) throw new FarglassError(`--plot-attributes sets up ${unused.type}, but no --plot is of that type.`);
  return plots;
}

function sceneOf(
  source: DescribedSource,
  plots: PlotChoice[],
  operators: Stage[],
  expressions: NamedExpression[],
): Scene {
  const { host, path, info, state } = source;
  const scene = emptyScene();
  const [view] = scene.views;
  const nodes = plots.map(
    (plot, p): PlotNode => ({
      ...plot,
      id: `plot${p}`,
      sourceId: 'source',
      viewId: view.id,
      visible: true,
      operators: operators.map((operator, o) => ({ ...operator, id: `operator${p}.${o}`, enabled: true })),
    }),
  );
  return {
    ...scene,
    sources: [{ id: 'source', host, path, info, revision: 0 }],
    plots: nodes,
    expressions,
    views: [{ ...view, state }],
  };
}
