import { resolve } from 'node:path';
import type { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { requireVariable } from '../../shared/expressions/variables.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { describeSeries, type SeriesRequest } from '../../shared/protocol/series-export.ts';
import { engineChoice, repeatable } from './options.ts';
import { definedExpressions, operatorStages, type PipelineOptions, withPipelineOptions } from './pipeline-options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { type DescribedSource, describeSource, type SourceOptions, withSourceOptions } from './source.ts';
import { printResult, reportProgress, say } from './terminal.ts';

interface ExportOptions extends SourceOptions, PipelineOptions {
  var?: string[];
  output: string;
  replace?: boolean;
}

export function addExportCommand(program: Command): void {
  const command = withSourceOptions(program.command('export'))
    .description("write every time step as NAME.pvd, NAME.visit and NAME/data*.vtu, on the source's host")
    .requiredOption(
      '-o, --output <path>',
      "NAME.pvd; or a folder, for the surfaces, trajectory and spin of each of a run's horizons",
    )
    .option(
      '--var <variable>',
      "a variable, expression or mesh; repeatable; all the first mesh's if left out",
      repeatable,
    )
    .option('--replace', 'replace an earlier export of the same name');
  withPipelineOptions(command).action(async (source: string, options: ExportOptions) => {
    if (options.state !== undefined) throw new FarglassError('export writes every time step, so it takes no --state.');
    await runWithHosts(options, async ({ hosts }, signal) => {
      const described = await describeSource(hosts, source, options, signal);
      const request = await requestFor(described, options);
      for (const note of described.info.notes) say(note);
      const engine = await hosts.startEngine(described.host, engineChoice(options));
      const { series, warnings } = await hosts
        .engine(described.host)
        .call('exportSeries', request, { signal, onItem: reportProgress });
      for (const warning of warnings) say(warning);
      printResult(options, { series, engine }, series.map(describeSeries).join('\n'));
    });
  });
}

async function requestFor({ host, path, info }: DescribedSource, options: ExportOptions): Promise<SeriesRequest> {
  const { output, replace = false } = options;
  const destination = { path: host === LOCAL_HOST && !output.startsWith('~') ? resolve(output) : output, replace };
  const isPlain = !options.var && !options.operator && !options.define;
  if (info.horizons && isPlain && !/\.(?:pvd|visit)$/i.test(output)) return { ...destination, horizonsOf: path };
  const mesh = (info.meshes.find(({ spatialDimension }) => spatialDimension > 1) ?? info.meshes[0])?.name ?? '';
  const expressions = definedExpressions(options);
  const own = [...info.variables.filter((variable) => variable.mesh === mesh), ...expressions].map(({ name }) => name);
  const [variable = mesh, ...variables] = options.var ?? own;
  const resolver = new Resolver(info, expressions);
  for (const name of [variable, ...variables]) requireVariable(name, resolver, path);
  const operators = await operatorStages(options, [variable]);
  return { ...destination, pipeline: { path, state: 0, variable, expressions, operators }, variables };
}
