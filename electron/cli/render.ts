import type { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import type { DrawItem } from '../../shared/protocol/engine.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { count } from '../../shared/text.ts';
import { listColorTables } from '../app/color-tables.ts';
import { dataHandlers } from '../app/data-handlers.ts';
import { type OffscreenMethods, startOffscreen } from '../web/offscreen.ts';
import { writeAtomically } from '../write-atomically.ts';
import { engineChoice, repeatable } from './options.ts';
import { withPipelineOptions } from './pipeline-options.ts';
import { type PlotOptions, parseSize, sceneMaker } from './plot-options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { describeSource, type SourceOptions, withSourceOptions } from './source.ts';
import { printResult, reportProgress, say } from './terminal.ts';

interface RenderOptions extends SourceOptions, PlotOptions {
  output: string;
  size: ImageSize;
}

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
  const sceneOf = await sceneMaker(options);
  await runWithHosts(options, async ({ hosts, folders }, signal) => {
    const described = await describeSource(hosts, source, options, signal);
    const scene = sceneOf(described);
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
      const drawn = triangles > 0 ? `: ${count(triangles, 'triangle')}` : '';
      const text = `Wrote ${options.output}${drawn}${reduced ? ', reduced to fit' : ''}.`;
      printResult(options, { triangles, wireBytes, reduced, engine }, text);
    } finally {
      await offscreen.close();
    }
  });
}
