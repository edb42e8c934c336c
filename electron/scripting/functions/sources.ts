import { FarglassError } from '../../../shared/errors.ts';
import { clamp } from '../../../shared/numbers.ts';
import type { SourceAddress } from '../../../shared/protocol/app.ts';
import type { SourceInfo } from '../../../shared/protocol/catalog.ts';
import { LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import type { Source } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { parseSourceAddress } from '../../source-address.ts';
import { action, getter, optional, type ScriptFunctions, text, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';
import { goToState, stateOf } from '../session/time.ts';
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
  const step = clamp(state, 0, first.info.timeSteps - 1);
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
};
