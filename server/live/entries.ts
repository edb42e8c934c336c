import { open, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../../shared/errors.ts';
import { SIMULATION_EXTENSION } from '../../shared/simulations.ts';
import { nearestName } from '../../shared/text.ts';
import { cannotRead, inFile } from '../readers/io/failures.ts';
import { Link, simulationEnded } from './link.ts';
import { type Entry, type RankAddress, type Simulation, WIRE_VERSION } from './wire.ts';

/** A listing waits this long to learn which simulations are dead. */
const LISTING_WAIT_MS = 400;
const PROBE_MS = 10_000;

export async function readSimulation(path: string): Promise<Simulation> {
  const name = basename(path);
  try {
    // Listing the folder makes an NFS client forget that the file was absent.
    await readdir(dirname(path));
    const file = await open(path);
    const [{ mode, uid }, text] = await Promise.all([file.stat(), file.readFile('utf8')]).finally(() => file.close());
    if (process.getuid && (uid !== process.getuid() || mode & 0o077))
      throw new Error('it holds a secret, and is not yours alone');
    if (text === '') throw simulationEnded(`${name} has not started yet.`);
    return { path, name, entry: parseEntry(path, text) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw inFile(path, error);
    const nearest = nearestName(name, await readdir(dirname(path)).catch(() => []));
    const hint = nearest
      ? `Did you mean ${nearest}?`
      : `A running simulation has a file in ${dirname(path)}; ${hostname()} sees none of that name.`;
    throw simulationEnded(`The simulation ${name} is not running.`, hint);
  }
}

function parseEntry(path: string, text: string): Entry {
  let entry: Partial<Entry> | null = null;
  try {
    entry = JSON.parse(text);
  } catch {
    // The parser's words would quote the secret.
  }
  if (Number(entry?.version) > WIRE_VERSION)
    throw cannotRead(path, 'the simulation uses a later farglass_live.py', 'unsupported-feature', 'Update Farglass.');
  const isAddress = (rank?: Partial<RankAddress>): boolean =>
    Array.isArray(rank?.hosts) && rank.hosts.length > 0 && Number.isInteger(rank.port);
  const { version, secret, ranks, first } = entry ?? {};
  if (version !== WIRE_VERSION || !secret || !first || !Array.isArray(ranks) || !ranks[0] || !ranks.every(isAddress))
    throw new Error("it is not a simulation's entry");
  return entry as Entry;
}

/** Connects to rank 0, and removes the entry if the simulation turns out to be dead. */
export async function reachLeader(simulation: Simulation, signal?: AbortSignal): Promise<Link> {
  try {
    return await Link.open(simulation, 0, signal);
  } catch (error) {
    if (hasCode(error, 'simulation-ended')) await removeEntry(simulation);
    throw error;
  }
}

/** Leaves it alone if a later run has taken the name. */
async function removeEntry({ path, entry }: Simulation): Promise<void> {
  const now = await readSimulation(path).catch(() => undefined);
  if (now?.entry.secret === entry.secret) await rm(path, { force: true }).catch(() => undefined);
}

/** Those that are not known to be dead. One that is busy may be slow to answer. */
export async function runningSimulations(folder: string, wanted: (one: Simulation) => boolean): Promise<Simulation[]> {
  const names = (await readdir(folder).catch((): string[] => [])).filter((name) => name.endsWith(SIMULATION_EXTENSION));
  const found = names.sort().map(async (name): Promise<Simulation[]> => {
    const simulation = await readSimulation(join(folder, name)).catch(() => undefined);
    if (!simulation || !wanted(simulation)) return [];
    const dead = reachLeader(simulation, AbortSignal.timeout(PROBE_MS)).then(
      (link) => link.close(),
      (error) => hasCode(error, 'simulation-ended'),
    );
    return (await Promise.race([dead, sleep(LISTING_WAIT_MS, false, { ref: false })])) ? [] : [simulation];
  });
  return (await Promise.all(found)).flat();
}
