import { CURVE_MEASURES } from '../../../shared/curve-measures.ts';
import { type Attributes, defaultsOf } from '../../../shared/definitions/fields.ts';
import { lineoutArguments, QUERIES } from '../../../shared/definitions/queries.ts';
import { findByName } from '../../../shared/definitions/registry.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { isFloatFormat } from '../../../shared/printf.ts';
import type { QueryResult } from '../../../shared/protocol/engine.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { stepOf } from '../../../shared/scene/requests.ts';
import {
  action,
  floats,
  freeForm,
  getter,
  type Keywords,
  PythonError,
  type ScriptFunction,
  type ScriptFunctions,
  text,
} from '../calls.ts';
import { requestOf } from '../session/drawing.ts';
import type { Session } from '../session/session.ts';
import { queryOfDrawnCurves } from './curve-queries.ts';
import { CURVE_FUNCTIONS, plotOverTime, queriedPlot, TIME_ARGUMENTS } from './curves.ts';
import { reformatted } from './float-format.ts';

export async function runQuery(
  session: Session,
  plot: PlotNode,
  name: string,
  args: Attributes,
  state?: number,
): Promise<QueryResult> {
  const { host, pipeline } = requestOf(session, plot);
  // VisIt always revolves an RZ mesh.
  const revolves = QUERIES.some((query) => query.name === name && 'revolve_rz' in query.fields);
  const request = {
    pipeline: { ...pipeline, ...stepOf(sourceOf(session.scene, plot.sourceId).info, state ?? pipeline.state) },
    name,
    args: { ...(revolves && { revolve_rz: 1 }), ...args },
  };
  const result = await session.backing.engine(host).call('query', request, { signal: session.signal });
  const { floatFormat } = session.queries;
  if (floatFormat === '%g' || /^(Num|Cycle)/i.test(name)) return result;
  const coordinates = Object.entries(result.details).flatMap(([key, value]) => (/coord|point/.test(key) ? value : []));
  const numbers = [result.value, coordinates].flat().filter((value) => typeof value === 'number');
  return { ...result, text: reformatted(result.text, numbers, floatFormat) };
}

/** Other names for picks, and VisIt's `pick_type`s. */
const PICK_NAMES: Record<string, string> = {
  'variable by zone': 'PickByZone',
  'variable by node': 'PickByNode',
  'pick zone': 'ZonePick',
  'pick node': 'NodePick',
  'pick domainzone': 'PickByZone',
  'pick domainnode': 'PickByNode',
};

const LINE_ENDS = defaultsOf(lineoutArguments);

const queryNames = (): string[] => [...new Set([...QUERIES.map(({ name }) => name), ...Object.keys(CURVE_MEASURES)])];

/** Old scripts give arguments by position, or "original" and "actual" in words. */
function queryCall([name, ...args]: unknown[], keywords: Keywords): { name: string; args: Attributes } {
  const { query_name, pick_type, var_name, ...named } = keywords;
  const given = text.read(name ?? query_name);
  if (given === undefined) throw new PythonError('TypeError', "The first argument is the query's name.");
  const lowered = [given, pick_type ?? []].flat().join(' ').toLowerCase();
  const wanted = Object.hasOwn(PICK_NAMES, lowered)
    ? PICK_NAMES[lowered]
    : (queryNames().find((known) => known.toLowerCase() === given.toLowerCase()) ?? given);
  const fields = Object.keys(QUERIES.find((query) => query.name === wanted)?.fields ?? {});
  const positional = args.flatMap((value, i) => {
    if (value === 'original' || value === 'actual') return [['use_actual_data', Number(value === 'actual')]];
    return fields[i] && value !== 'default' ? [[fields[i], value]] : [];
  });
  return {
    name: wanted,
    args: { ...Object.fromEntries(positional), ...named, ...(var_name ? { vars: var_name } : {}) },
  };
}

/** Counts and the numbers of zones, nodes and domains are ints; all else is measured. */
export const detailsOf = (details: Attributes): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(details).map(([key, value]) => [
      key,
      /^(num_|comp_num_|incident_|timestep$)|_(num|id|domain|count)$/.test(key) ? value : floats(value),
    ]),
  );

const OUTPUTS = {
  text: (result?: QueryResult) => result?.text ?? '',
  value: (result?: QueryResult) => floats(result?.value ?? null),
  details: (result?: QueryResult) => (result ? detailsOf(result.details) : null),
};

const outputChoice = (gives: keyof typeof OUTPUTS, what: string): ScriptFunction =>
  action(`Makes Query return ${what}.`, {}, ({ queries }) => {
    queries.gives = gives;
  });

async function queryOverTime(session: Session, args: unknown[], keywords: Keywords): Promise<void> {
  const call = queryCall(args, keywords);
  const own = Object.fromEntries(Object.entries(call.args).filter(([key]) => !TIME_ARGUMENTS.includes(key)));
  const plot = queriedPlot(session);
  const { name, overTime } = findByName(QUERIES, call.name, 'query');
  if (!overTime) throw new FarglassError(`${name} cannot run over time.`);
  await plotOverTime(session, plot, keywords, async (state) => {
    const values = [(await runQuery(session, plot, name, own, state)).value ?? []].flat();
    return Object.fromEntries(
      values.map((value, i) => [values.length === 1 ? name : (overTime[i] ?? `${name} ${i}`), value]),
    );
  });
}

export const QUERY_FUNCTIONS: ScriptFunctions = {
  Query: freeForm(
    'Query(name, **arguments) runs a query on the first active plot, and returns its message.',
    'Any',
    async (session, args, keywords) => {
      const { queries } = session;
      const call = queryCall(args, keywords);
      queries.last = undefined;
      try {
        const plot = queriedPlot(session);
        queries.last =
          (await queryOfDrawnCurves(session, call.name)) ?? (await runQuery(session, plot, call.name, call.args));
        if (keywords.do_time) await queryOverTime(session, args, keywords);
        // This is how VisIt records a lineout, and the script goes on in the window of curves.
        if (call.name === 'Lineout')
          await CURVE_FUNCTIONS.Lineout.run(
            session,
            [],
            { ...LINE_ENDS, ...call.args, num_samples: call.args.num_samples || null },
            'Query',
          );
      } catch (error) {
        session.fail('Query', error);
      }
      return OUTPUTS[queries.gives](queries.last);
    },
  ),
  QueryOverTime: freeForm(
    'QueryOverTime(name, start_time=, end_time=, stride=) draws a query at each step as a curve, in another window.',
    'int',
    async (session, args, keywords) => {
      await queryOverTime(session, args, keywords);
      return 1;
    },
  ),
  GetQueryOutputString: getter("The last query's message.", {}, 'str', ({ queries }) => OUTPUTS.text(queries.last)),
  GetQueryOutputValue: getter(
    "The last query's number, a tuple if it has several, or None.",
    {},
    'Any',
    ({ queries }) => OUTPUTS.value(queries.last),
  ),
  GetQueryOutputObject: getter("The last query's results by name.", {}, 'dict[str, Any]', ({ queries }) =>
    OUTPUTS.details(queries.last),
  ),
  SetQueryOutputToString: outputChoice('text', 'its message'),
  SetQueryOutputToValue: outputChoice('value', 'its numbers'),
  SetQueryOutputToObject: outputChoice('details', 'its results by name'),
  SetQueryFloatFormat: action(
    'Sets how the messages of queries write numbers, such as "%.10g".',
    { format: text },
    ({ queries }, { format }) => {
      if (!isFloatFormat(format)) throw new FarglassError(`"${format}" is not a format for a number, as "%g" is.`);
      queries.floatFormat = format;
    },
  ),
  Queries: getter('The names of the queries.', {}, 'tuple[str, ...]', queryNames),
  GetQueryParameters: getter(
    "A query's arguments, with their defaults.",
    { name: text },
    'dict[str, Any]',
    (_session, { name }) => defaultsOf(findByName(QUERIES, name, 'query').fields),
  ),
  QueriesOverTime: getter('The names of the queries that can run over time.', {}, 'tuple[str, ...]', () =>
    QUERIES.filter(({ overTime }) => overTime).map(({ name }) => name),
  ),
};
