import type { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import {
  type HorizonReport,
  type HorizonSummary,
  quantitiesOf,
  quantityLabel,
} from '../../shared/protocol/horizons.ts';
import { parseSourceAddress } from '../source-address.ts';
import { type ConnectionOptions, wholeNumber, withConnectionOptions } from './options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { embedding } from './source.ts';
import { printResult, say, shortNumber, table } from './terminal.ts';

interface Options extends ConnectionOptions {
  horizon?: number;
  quantity?: string;
}

export function addHorizonsCommand(program: Command): void {
  withConnectionOptions(program.command('horizons'))
    .description("show a run's apparent horizons, with no job")
    .argument('<source>', '[HOST:]DIR of a run, or a file of horizons')
    .option('--quantity <name>', 'list this quantity against time, such as mass or dimensionlessSpin')
    .option('--horizon <index>', 'the horizon whose quantity is listed; the largest by default', wholeNumber(0))
    .action((source: string, options: Options) =>
      runWithHosts(embedding(source, options, true), async ({ hosts }, signal) => {
        const { host, path } = parseSourceAddress(source);
        const { quantity } = options;
        if (options.horizon !== undefined && !quantity) throw new FarglassError('--horizon needs --quantity.');
        const report = await hosts.files(host).call('horizons', { path }, { signal });
        for (const note of report.notes) say(note);
        if (!quantity)
          return printResult(options, report, report.horizons.length > 0 ? summary(report) : 'No horizons.');
        const horizon = options.horizon ?? report.largest ?? 1;
        const series = await hosts.files(host).call('horizons.series', { path, horizon, quantity }, { signal });
        const [times, values] = [[...series.times], [...series.values]];
        const lines = times.map((time, row) => `${time} ${values[row]}`);
        printResult(options, { index: horizon, quantity, times, values }, [`# time ${quantity}`, ...lines].join('\n'));
      }),
    );
}

function summary(report: HorizonReport): string {
  const { horizons, largest } = report;
  const row = (label: string, cell: (horizon: HorizonSummary) => string): string[] => [label, ...horizons.map(cell)];
  const finals = quantitiesOf(report).filter((quantity) => !quantity.includes('/'));
  return table([
    row('Horizon', ({ index, name }) => (index === largest ? `${name} (largest)` : name)),
    row('Formation time', ({ formationTime }) => shortNumber(formationTime)),
    row('Last time', ({ lastTime }) => shortNumber(lastTime)),
    row('Rows', ({ rows }) => `${rows}`),
    row('Shapes', ({ shapes }) => `${shapes?.count ?? 0}`),
    row('Largest mean radius', ({ maxMeanRadius }) => shortNumber(maxMeanRadius)),
    [],
    ['Final values'],
    ...finals.map((quantity) => [
      ...row(quantityLabel(quantity), ({ final }) => shortNumber(final[quantity])),
      quantity,
    ]),
  ]);
}
