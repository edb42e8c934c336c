import { basename } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import type { SourceAddress } from '../../../shared/protocol/app.ts';
import type { NamedExpression, SourceInfo } from '../../../shared/protocol/catalog.ts';
import { LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import type { Source } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { parseSourceAddress } from '../../source-address.ts';
import {
  action,
  getter,
  optional,
  PythonError,
  type ScriptFunction,
  type ScriptFunctions,
  text,
  whole,
} from '../calls.ts';
import type { Session } from '../session.ts';
import { goToState, sliderSource, stateOf } from '../time.ts';
import { metaData } from './meta-data.ts';

export const sourceName = ({ host, path }: SourceAddress): string => `${host}:${path}`;

export async function describe(
  session: Session,
  name: string,
  state?: number,
): Promise<SourceAddress & { info: SourceInfo }> {
  const { hosts } = session.backing;
  const address = parseSourceAddress(name, session.directory);
  const host = session.hostNamed(address.host);
  return {
    host,
    ...(await hosts.files(host).call('describe', { path: address.path, state }, { signal: session.signal })),
  };
}

/** Only the host can say what a relative or abbreviated path stands for. */
export async function findOpen(session: Session, name: string): Promise<Source | undefined> {
  const among = ({ host, path }: SourceAddress): Source | undefined =>
    session.scene.sources.find((source) => source.host === session.hostNamed(host) && source.path === path);
  const address = parseSourceAddress(name, session.directory);
  return among(address) ?? (await describe(session, name).then(among, () => undefined));
}

export async function openedSource(session: Session, name: string): Promise<Source> {
  const source = await findOpen(session, name);
  if (!source) throw new FarglassError(`${name} is not open.`);
  return source;
}

/** A step past the end gives the last. Variables may come and go with time, so that step's are the ones listed. */
async function readAt(
  session: Session,
  name: string,
  state: number,
): Promise<SourceAddress & { info: SourceInfo; state: number }> {
  const first = await describe(session, name);
  const step = Math.max(0, Math.min(state, first.info.timeSteps - 1));
  if (step < state && first.info.timeSteps > 1)
    session.say(`${name} has no time step ${state}, so step ${step} is used.`);
  return { ...(step > 0 ? await describe(session, name, step) : first), state: step };
}

export async function openDatabase(session: Session, name: string, wanted?: number | null): Promise<Source> {
  const { state, ...described } = await readAt(session, name, wanted ?? 0);
  const id = session.apply({ type: 'addSource', ...described });
  const source = sourceOf(session.scene, id);
  session.window.sourceId = id;
  if (typeof wanted === 'number') goToState(session, source, state);
  return source;
}

async function reopen(session: Session, name: string): Promise<void> {
  const open = await findOpen(session, name);
  if (!open) return void (await openDatabase(session, name));
  // A running simulation holds the cycle that was last looked at until it is asked for the next.
  if (open.info.live) {
    await session.backing.hosts
      .files(open.host)
      .call('follow', { path: open.path, once: true }, { signal: session.signal });
  }
  const { info } = await readAt(session, name, stateOf(session, open));
  session.apply({ type: 'updateSource', sourceId: open.id, info });
}

function moveSlider(session: Session, choose: (state: number, steps: number) => number): void {
  const source = sliderSource(session);
  if (!source) {
    session.sayOnce('There is no time slider, since no source in the window has several steps.');
    return;
  }
  const steps = source.info.timeSteps;
  const state = choose(stateOf(session, source), steps);
  if (state < 0 || state >= steps) {
    throw new PythonError('SystemError', `There is no time step ${state}; the steps are 0 to ${steps - 1}.`);
  }
  for (const other of session.correlated(session.window.correlation)) session.window.states.set(other.id, state);
  goToState(session, source, state);
}

const setState = action('Goes to a time step, counted from 0.', { state: whole }, (session, { state }) =>
  moveSlider(session, () => state),
);

export function defineExpression(session: Session, expression: NamedExpression): void {
  const others = session.scene.expressions.filter(({ name }) => name !== expression.name);
  session.apply({ type: 'setExpressions', expressions: [...others, expression] });
}

const definer = (kind: string): [string, ScriptFunction] => [
  `Define${kind}Expression`,
  action(
    `Defines or replaces a ${kind.toLowerCase()} expression, for all sources.`,
    { name: text, definition: text },
    defineExpression,
  ),
];

export const SOURCE_FUNCTIONS: ScriptFunctions = {
  OpenDatabase: action(
    'Opens [HOST:]PATH, or a series as "name*.vtk database", and makes it the source of new plots.',
    { name: text, state: optional(whole), plugin: optional(text) },
    async (session, { name, state, plugin }) => {
      if (plugin)
        session.sayOnce("OpenDatabase's plugin argument has no effect: the file decides which reader is used.");
      await openDatabase(session, name, state);
    },
  ),
  ActivateDatabase: action('Chooses the source of new plots.', { name: text }, async (session, { name }) => {
    session.window.sourceId = ((await findOpen(session, name)) ?? (await openDatabase(session, name))).id;
  }),
  CloseDatabase: action('Closes a source that no plot uses.', { name: text }, async (session, { name }) => {
    const { id } = await openedSource(session, name);
    if (session.scene.plots.some(({ sourceId }) => sourceId === id))
      throw new FarglassError(`${name} cannot be closed while a plot uses it.`);
    session.apply({ type: 'removeSource', sourceId: id });
  }),
  ReOpenDatabase: action('Reads a source from disk again.', { name: text }, (session, { name }) =>
    reopen(session, name),
  ),
  ReplaceDatabase: action(
    "Points the window's plots at another source.",
    { name: text, state: optional(whole, 0) },
    async (session, { name, state }) => {
      const source = await openDatabase(session, name, state);
      const step = stateOf(session, source);
      session.apply(
        ...session.plots.map(({ id }) => ({ type: 'updatePlot', plotId: id, sourceId: source.id }) as const),
      );
      goToState(session, source, step);
    },
  ),
  OverlayDatabase: action(
    "Adds a copy of each of the window's plots, of another source.",
    { name: text, state: optional(whole) },
    async (session, { name, state }) => {
      const { id: sourceId } = await openDatabase(session, name, state);
      for (const { id } of session.plots) {
        const copyId = session.apply(
          { type: 'duplicatePlot', plotId: id },
          { type: 'updatePlot', plotId: '$0', sourceId },
        );
        session.copied(id, copyId);
      }
    },
  ),
  GetMetaData: getter(
    'The meshes, variables, materials, times and cycles of a source.',
    { name: text, state: optional(whole, 0) },
    'Record',
    async (session, { name, state }) => {
      const { host, path, info } = await readAt(session, name, state);
      return metaData(host === LOCAL_HOST ? path : sourceName({ host, path }), info);
    },
  ),
  GetDatabaseNStates: getter(
    'The number of time steps of the active source.',
    {},
    'int',
    ({ source }) => source?.info.timeSteps ?? 0,
  ),

  SetTimeSliderState: setState,
  TimeSliderSetState: setState,
  TimeSliderNextState: action('Goes to the next time step, or from the last to the first.', {}, (session) =>
    moveSlider(session, (state, steps) => (state + 1) % steps),
  ),
  TimeSliderPreviousState: action('Goes to the previous time step, or from the first to the last.', {}, (session) =>
    moveSlider(session, (state, steps) => (state + steps - 1) % steps),
  ),
  TimeSliderGetNStates: getter(
    'The number of time steps; 1 with no slider.',
    {},
    'int',
    (session) => sliderSource(session)?.info.timeSteps ?? 1,
  ),
  GetActiveTimeSlider: getter('The name of the source whose steps the slider counts.', {}, 'str', (session) => {
    const source = sliderSource(session);
    const { correlation = '' } = session.window;
    return session.correlations.has(correlation) ? correlation : source ? sourceName(source) : '';
  }),
  GetTimeSliders: getter('The step of each source that has several.', {}, 'dict[str, int]', (session) =>
    Object.fromEntries(
      session.scene.sources
        .filter(({ info }) => info.timeSteps > 1)
        .map((source) => [sourceName(source), stateOf(session, source)]),
    ),
  ),
  SetActiveTimeSlider: action(
    'Makes the slider count the steps of a correlation, or of a source, which becomes the active one.',
    { name: text },
    async (session, { name }) => {
      session.window.correlation = name;
      if (session.correlations.has(name)) return;
      const named = session.scene.sources.find(({ path }) => basename(path) === name);
      session.window.sourceId = (named ?? (await openedSource(session, name))).id;
    },
  ),

  ...Object.fromEntries(['Scalar', 'Vector', 'Tensor', 'Array', 'Curve', 'Mesh', 'Material'].map(definer)),
  DeleteExpression: action('Forgets an expression.', { name: text }, (session, { name }) => {
    const expressions = session.scene.expressions.filter((expression) => expression.name !== name);
    if (expressions.length === session.scene.expressions.length)
      throw new FarglassError(`There is no expression "${name}".`);
    session.apply({ type: 'setExpressions', expressions });
  }),
  Expressions: getter(
    'The name and definition of each expression.',
    {},
    'tuple[tuple[str, str], ...]',
    ({ scene, source }) =>
      [...scene.expressions, ...(source?.info.expressions ?? [])].map(({ name, definition }) => [name, definition]),
  ),
};
