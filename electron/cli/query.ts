import type { Command } from 'commander';
import { numberOrText } from '../../shared/definitions/field-text.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { QUERIES, type QueryDefinition } from '../../shared/definitions/queries.ts';
import { findByName } from '../../shared/definitions/registry.ts';
import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { kindsOf, namesOfKind, requireVariable } from '../../shared/expressions/variables.ts';
import { stepOf } from '../../shared/scene/requests.ts';
import { chooseFrom, suggest } from '../../shared/text.ts';
import { engineChoice, repeatable } from './options.ts';
import { definedExpressions, operatorStages, type PipelineOptions, withPipelineOptions } from './pipeline-options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { describeSource, embedding, type SourceOptions, withSourceOptions } from './source.ts';
import { printResult, reportProgress, say, table } from './terminal.ts';

interface QueryOptions extends SourceOptions, PipelineOptions {
  var?: string;
  arg?: string[];
}

export function addQueryCommand(program: Command): void {
  const command = withSourceOptions(program.command('query'))
    .description("run one of VisIt's queries on an engine")
    .argument('<name>', 'such as MinMax, NumZones, Volume or "Variable Sum"')
    .addHelpText('after', () => `\nQueries:\n${table(QUERIES.map(({ name, summary }) => [`  ${name}`, summary]))}`)
    .option('--var <variable>', 'the variable, expression or mesh; the first mesh if left out')
    .option('--arg <name=value>', "one of the query's arguments, such as use_actual_data=0; repeatable", repeatable);
  withPipelineOptions(command).action(async (source: string, name: string, options: QueryOptions) => {
    const query = findByName(QUERIES, name.replace(/^pick$/i, 'ZonePick'), 'query');
    const expressions = definedExpressions(options);
    const operators = await operatorStages(options, [options.var ?? '']);
    const args = queryArguments(query, options.arg ?? []);
    await runWithHosts(embedding(source, options), async ({ hosts }, signal) => {
      const { host, path, state, info } = await describeSource(hosts, source, options, signal);
      const variable = options.var ?? info.meshes[0]?.name ?? '';
      const term = requireVariable(variable, new Resolver(info, expressions), path);
      // An operator may make a variable out of a mesh, which only the engine can tell.
      if (query.needsVariable && operators.length === 0 && kindsOf(term, info).includes('mesh')) {
        const names = namesOfKind(['scalar', 'vector', 'curve'], info, expressions);
        throw new FarglassError(`${query.name} needs a variable. Name one with --var.`, {
          hint: names.length > 0 ? chooseFrom(names) : `${path} has none, but --define can make one.`,
        });
      }
      const pipeline = { path, ...stepOf(info, state), variable, expressions, operators };
      const engine = await hosts.startEngine(host, engineChoice(options));
      const { value, text, details } = await hosts
        .engine(host)
        .call('query', { pipeline, name, args }, { signal, onItem: reportProgress });
      printResult(options, { value, text, details, engine }, text.trim());
    });
  });
}

function queryArguments(query: QueryDefinition, pairs: string[]): Attributes {
  const entries = pairs.map((pair) => {
    const [, name, value] = /^\s*(\w+)\s*=(.*\S.*)$/s.exec(pair) ?? [];
    if (!name) throw new FarglassError(`--arg needs NAME=VALUE, not "${pair}".`);
    const known = Object.keys(query.fields);
    if (!known.includes(name))
      say(`${query.name} has no argument "${name}", so it has no effect. ${suggest(name, known) ?? ''}`.trim());
    const words = query.fields[name]?.kind === 'doubleArray' ? value.match(/[^\s,()[\]]+/g) : value.match(/\S+/g);
    const items = (words ?? []).map(numberOrText);
    return [name, items.length === 1 ? items[0] : items];
  });
  return Object.fromEntries(entries);
}
