import { FarglassError } from '../../../shared/errors.ts';
import type { Source } from '../../../shared/scene/document.ts';
import { action, getter, optional, record, type ScriptFunctions, several, text, whole } from '../calls.ts';
import { openedSource, sourceName } from './sources.ts';

/** VisIt's numbers for matching by index, by stretched index, by time and by cycle. */
const BY_TIME = 2;

const differInTime = (sources: Source[]): boolean =>
  new Set(sources.filter(({ info }) => info.times.length > 1).map(({ info }) => String(info.times))).size > 1;

const correlate = action(
  'Makes the slider count the steps of the longest of these sources. They are matched by time, or failing times by step.',
  { name: text, databases: several(text), method: optional(whole, 0), nStates: optional(whole) },
  async (session, { name, databases, method }) => {
    const sources: Source[] = [];
    for (const database of databases) sources.push(await openedSource(session, database));
    if (method !== BY_TIME && differInTime(sources))
      session.sayOnce(`The sources of "${name}" have different times, and Farglass matches them by time.`);
    session.correlations.set(
      name,
      sources.map(({ id }) => id),
    );
    session.window.correlation = name;
  },
);

export const CORRELATION_FUNCTIONS: ScriptFunctions = {
  CreateDatabaseCorrelation: correlate,
  AlterDatabaseCorrelation: correlate,
  DeleteDatabaseCorrelation: action('Forgets a correlation.', { name: text }, ({ correlations }, { name }) =>
    correlations.delete(name),
  ),
  GetDatabaseCorrelationNames: getter('The names of the correlations.', {}, 'tuple[str, ...]', ({ correlations }) => [
    ...correlations.keys(),
  ]),
  GetDatabaseCorrelation: getter('The sources of a correlation.', { name: text }, 'Record', (session, { name }) => {
    const sources = session.correlated(name);
    if (sources.length === 0) throw new FarglassError(`There is no correlation "${name}".`);
    const steps = sources.map(({ info }) => info.timeSteps);
    return record('DatabaseCorrelation', {
      name,
      numStates: Math.max(...steps),
      databaseNames: sources.map(sourceName),
      databaseNStates: steps,
    });
  }),
};
