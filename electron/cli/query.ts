import type { Command } from 'commander';
import { numberOrText } from '../../shared/definitions/field-text.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { requireVariable } from '../../shared/expressions/variables.ts';
import { stepOf } from '../../shared/scene/requests.ts';
import { engineChoice, repeatable } from './options.ts';
import { definedExpressions, operatorStages, type PipelineOptions, withPipelineOptions } from './pipeline-options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { describeSource, embedding, type SourceOptions, withSourceOptions } from './source.ts';
import { printResult, reportProgress } from './terminal.ts';

interface QueryOptions extends SourceOptions, PipelineOptions {
  var?: string;
  arg?: string[];
}

export function addQueryCommand(program: Command): void {
  const command = withSourceOptions(program.command('query'))
    .description("run one of VisIt's queries on an engine")
    .argument('<name>', 'such as MinMax, NumZones or Volume')
    .option('--var <variable>', 'the variable, expression or mesh; the first mesh if left out')
    .option('--arg <name=value>', "one of the query's arguments, such as use_actual_data=0; repeatable", repeatable);
  withPipelineOptions(command).action(async (source: string, name: string, options: QueryOptions) => {
    const expressions = definedExpressions(options);
    const operators = await operatorStages(options, [options.var ?? '']);
    const args = queryArguments(options.arg ?? []);
    await runWithHosts(embedding(source, options), async ({ hosts }, signal) => {
      const { host, path, state, info } = await describeSource(hosts, source, options, signal);
      const variable = options.var ?? info.meshes[0]?.name ?? '';
      requireVariable(variable, new Resolver(info, expressions), path);
      const pipeline = { path, ...stepOf(info, state), variable, expressions, operators };
      const engine = await hosts.startEngine(host, engineChoice(options));
      const { value, text, details } = await hosts
        .engine(host)
        .call('query', { pipeline, name, args }, { signal, onItem: reportProgress });
      printResult(options, { value, text, details, engine }, text.trim());
    });
  });
}

function queryArguments(pairs: string[]): Attributes {
  const entries = pairs.map((pair) => {
    const [, name, value] = /^\s*(\w+)\s*=(.*\S.*)$/s.exec(pair) ?? [];
    if (!name) throw new FarglassError(`--arg needs NAME=VALUE, not "${pair}".`);
    const items = value.trim().split(/\s+/).map(numberOrText);
    return [name, items.length === 1 ? items[0] : items];
  });
  return Object.fromEntries(entries);
}
