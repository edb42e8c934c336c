import { type Command, InvalidArgumentError } from 'commander';
import { plotDefinition } from '../../shared/definitions/registry.ts';
import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { requireVariable } from '../../shared/expressions/variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { DrawItem } from '../../shared/protocol/engine.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { emptyScene, type PlotNode, type Scene } from '../../shared/scene/document.ts';
import { listColorTables } from '../app/color-tables.ts';
import { dataHandlers } from '../app/data-handlers.ts';
import { type OffscreenMethods, startOffscreen } from '../web/offscreen.ts';
import { writeAtomically } from '../write-atomically.ts';
import { engineChoice, repeatable } from './options.ts';
import {
  definedExpressions,
  operatorStages,
  type PipelineOptions,
  stageOf,
  withPipelineOptions,
} from './pipeline-options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { type DescribedSource, describeSource, type SourceOptions, withSourceOptions } from './source.ts';
import { printResult, reportProgress, say } from './terminal.ts';

interface Size {
  width: number;
  height: number;
}

interface RenderOptions extends SourceOptions, PipelineOptions {
  plot: string[];
  plotAttributes?: string[];
  output: string;
  size: Size;
}

type PlotChoice = Stage & { variable: string };

const MAX_SIDE = 8192;

export function addRenderCommand(program: Command): void {
  const command = withSourceOptions(program.command('render'))
    .description('draw plots into a PNG file, with no window')
    .requiredOption('--plot <type:variable>', 'such as Pseudocolor:density or Mesh:mesh; repeatable', repeatable)
    .option(
      '--plot-attributes <spec>',
      'settings for the plots of one type, written as for --operator; repeatable',
      repeatable,
    )
    .requiredOption('-o, --output <file>', 'the PNG file to write')
    .option('--size <WxH>', 'in pixels (default: 1024x768)', parseSize);
  withPipelineOptions(command).action((source: string, options: RenderOptions) =>
    render(source, { ...options, size: options.size ?? { width: 1024, height: 768 } }),
  );
}

async function render(source: string, options: RenderOptions): Promise<void> {
  if (/\.(?!png$)[a-z]{3,4}$/i.test(options.output)) {
    throw new FarglassError(`The picture is a PNG, which the name ${options.output} would hide.`, {
      hint: 'End it in .png.',
    });
  }
  const plots = await plotChoices(options);
  const operators = await operatorStages(
    options,
    plots.map(({ variable }) => variable),
  );
  const expressions = definedExpressions(options);
  await runWithHosts(options, async ({ hosts, folders }, signal) => {
    const described = await describeSource(hosts, source, options, signal);
    const resolver = new Resolver(described.info, expressions);
    for (const { variable } of plots) requireVariable(variable, resolver, described.path);
    const scene = sceneOf(described, plots, operators, expressions);
    let wireBytes = 0;
    const data = dataHandlers(hosts);
    const observe = (item: DrawItem): DrawItem => {
      if (item.kind === 'piece') wireBytes += item.packed.byteLength;
      if (item.kind === 'progress') reportProgress(item);
      return item;
    };
    const handlers: Handlers<OffscreenMethods> = {
      ...data,
      'engine.draw': (request, context) =>
        data['engine.draw'](request, { ...context, emit: (item) => context.emit(observe(item)) }),
      'colorTables.list': () => listColorTables(folders),
    };
    const offscreen = await startOffscreen(handlers);
    signal.addEventListener('abort', () => void offscreen.close());
    try {
      const engine = await hosts.startEngine(described.host, engineChoice(options));
      const { png, triangles, reduced, warnings } = await offscreen.call(
        'snapshot',
        { scene, viewId: scene.views[0].id, ...options.size },
        { signal },
      );
      await writeAtomically(options.output, png);
      for (const warning of warnings) say(warning);
      const text = `Wrote ${options.output}: ${triangles.toLocaleString('en')} triangles${reduced ? ', reduced to fit' : ''}.`;
      printResult(options, { triangles, wireBytes, reduced, engine }, text);
    } finally {
      await offscreen.close();
    }
  });
}

function parseSize(text: string): Size {
  const [width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? [0, 0, 0]).slice(1).map(Number);
  if (Math.min(width, height) >= 16 && Math.max(width, height) <= MAX_SIDE) return { width, height };
  throw new InvalidArgumentError(`Give WIDTHxHEIGHT, each from 16 to ${MAX_SIDE}.`);
}

async function plotChoices({ plot, plotAttributes = [] }: RenderOptions): Promise<PlotChoice[]> {
  const stage = (spec: string): Promise<Stage> => stageOf(spec, plotDefinition, true);
  const settings = await Promise.all(plotAttributes.map(stage));
  const plots: PlotChoice[] = [];
  for (const text of plot) {
    const [, name, variable] = /^([^:]+):(.+)$/s.exec(text) ?? [];
    if (!name) throw new FarglassError(`--plot needs TYPE:VARIABLE, not "${text}".`);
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
