import type { Command } from 'commander';
import type { SourceInfo, SourceStatistics, VariableInfo } from '../../shared/protocol/catalog.ts';
import { stepOf } from '../../shared/scene/requests.ts';
import { engineChoice } from './options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { describeSource, embedding, type SourceOptions, withSourceOptions } from './source.ts';
import { printResult, reportProgress, say, shortNumber, table } from './terminal.ts';

type Variable = VariableInfo & { storedName?: string; min?: number | null; max?: number | null };

export function addInfoCommand(program: Command): void {
  withSourceOptions(program.command('info'))
    .description("show a source's time steps and variables, from its headers")
    .option('--stats', 'also count points and cells and find ranges; this starts an engine')
    .action((source: string, options: SourceOptions & { stats?: boolean }) =>
      runWithHosts(embedding(source, options, !options.stats), async ({ hosts }, signal) => {
        const { host, path, state, info } = await describeSource(hosts, source, options, signal);
        let statistics: SourceStatistics | undefined;
        if (options.stats) {
          await hosts.startEngine(host, engineChoice(options));
          statistics = await hosts
            .engine(host)
            .call('statistics', { path, ...stepOf(info, state) }, { signal, onItem: reportProgress });
        }
        const variables = info.variables.map((variable): Variable => {
          const range = statistics?.variables.find(
            (v) => v.name === variable.name && v.centering === variable.centering,
          );
          return statistics ? { ...variable, min: range?.min ?? null, max: range?.max ?? null } : variable;
        });
        for (const note of info.notes) say(note);
        const { format, timeSteps, times, cycles } = info;
        const result = {
          format,
          timeSteps,
          times,
          cycles,
          ...(statistics && { points: statistics.points, cells: statistics.cells, bounds: statistics.bounds }),
          meshes: info.meshes.map(({ name, spatialDimension, domains }) => ({ name, spatialDimension, domains })),
          materials: info.materials.map(({ name, mesh, materials }) => ({ name, mesh, materials })),
          variables: variables.map(({ name, storedName, mesh, centering, components, min, max }) => ({
            name: storedName ?? name,
            plotName: storedName && name,
            mesh,
            centering,
            components,
            min,
            max,
          })),
        };
        printResult(options, result, `${summary(info, statistics)}\n\n${variableTable(info, variables)}`.trimEnd());
      }),
    );
}

function summary(
  { format, timeSteps, times, meshes, materials, expressions }: SourceInfo,
  statistics?: SourceStatistics,
): string {
  const span =
    times.length > 1
      ? `, from ${shortNumber(times[0])} to ${shortNumber(times.at(-1))}`
      : times.length > 0
        ? `, at ${shortNumber(times[0])}`
        : '';
  const rows = [
    ['Format', format],
    ['Time steps', `${timeSteps}${span}`],
    ...meshes
      .filter(({ spatialDimension }) => spatialDimension > 1)
      .map(({ name, spatialDimension, domains }) => [
        'Mesh',
        `${name}: ${spatialDimension}D, ${domains} domain${domains === 1 ? '' : 's'}`,
      ]),
    ...materials.map((set) => ['Materials', `${set.name}: ${set.materials.map(({ name }) => name).join(', ')}`]),
    ...expressions.map(({ name, definition }) => ['Expression', `${name} = ${definition}`]),
  ];
  if (statistics) {
    const { points, cells, bounds } = statistics;
    const extents =
      bounds &&
      [...'xyz'].map((axis, i) => `${axis} ${shortNumber(bounds[2 * i])} to ${shortNumber(bounds[2 * i + 1])}`);
    rows.push(['Points', `${points}`], ['Cells', `${cells}`], ['Bounds', extents?.join(', ') ?? '-']);
  }
  return table(rows);
}

function variableTable({ meshes }: SourceInfo, variables: Variable[]): string {
  if (variables.length === 0) return '';
  const curves = new Set(meshes.filter(({ spatialDimension }) => spatialDimension === 1).map(({ name }) => name));
  const ranged = 'min' in variables[0];
  return table([
    ['Variable', 'Centering', 'Components', ...(ranged ? ['Min', 'Max'] : [])],
    ...variables.map((v) => [
      v.name,
      curves.has(v.mesh) ? 'curve' : v.centering,
      `${v.components}`,
      ...(ranged ? [shortNumber(v.min), shortNumber(v.max)] : []),
    ]),
  ]);
}
