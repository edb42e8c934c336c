import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { FarglassError, hasCode } from '../../shared/errors.ts';
import type { SourceInfo } from '../../shared/protocol/catalog.ts';
import { stepOfMeshes } from '../readers/blueprint/open.ts';
import { inFile } from '../readers/io/failures.ts';
import type { Database, Step } from '../readers/types.ts';
import { readSimulation } from './entries.ts';
import { type Fetch, LiveTree } from './live-tree.ts';
import { ask, dataGone } from './ranks.ts';
import type { Simulation, StepHeader } from './wire.ts';

const FORMAT = 'Live simulation';

/** For an engine: the steps that the simulation holds for any of its viewers. A request names its own by key. */
export async function openSimulation(path: string): Promise<Database> {
  const simulation = await readSimulation(path).catch((error) =>
    Promise.reject(hasCode(error, 'simulation-ended') ? dataGone({ name: basename(path) }) : error),
  );
  const { steps } = await ask(simulation, 0, { ask: 'steps' });
  return {
    format: FORMAT,
    timeline: { timeSteps: steps.length, times: [], cycles: [] },
    stepKeys: steps.map(({ step }) => `${runOf(simulation)}${step}`),
    step: (state) => openStep(simulation, steps[state]),
  };
}

/** For a viewer: a source whose one step is this. */
export async function describeStep(simulation: Simulation, header: StepHeader): Promise<SourceInfo> {
  const { info, notes = [] } = await openStep(simulation, header).catch((error) =>
    Promise.reject(inFile(simulation.name, error)),
  );
  const [times, cycles] = [info.time, info.cycle].map((value) => (value === undefined ? [] : [value]));
  const stepKeys = [`${runOf(simulation)}${header.step}`];
  return { ...info, timeSteps: 1, times, cycles, format: FORMAT, notes, stepKeys, live: true };
}

/** Undefined for a step of another run. */
export function stepOfKey(simulation: Simulation, key: string): number | undefined {
  const run = runOf(simulation);
  return key.startsWith(run) ? Number(key.slice(run.length)) : undefined;
}

/** Keeps the steps of two runs of one name apart in caches. */
function runOf({ entry }: Simulation): string {
  return `${createHash('sha256').update(entry.secret).digest('base64url').slice(0, 8)}:`;
}

const numberIn = (value: unknown): number | undefined =>
  Array.isArray(value) && typeof value[0] === 'number' ? value[0] : undefined;

async function openStep(simulation: Simulation, { step, states, outlines, problem }: StepHeader): Promise<Step> {
  if (problem) throw new Error(problem);
  const domains = states.flatMap((own, rank) =>
    own.map(({ cycle, time, domain_id }, domain) => ({
      rank,
      domain,
      cycle: numberIn(cycle),
      time: numberIn(time),
      id: numberIn(domain_id),
    })),
  );
  const [counted, ...others] = domains.filter(({ cycle }) => cycle !== undefined);
  const odd = others.find(({ cycle }) => cycle !== counted.cycle);
  if (odd) {
    throw new FarglassError(
      `In ${simulation.name}, rank ${counted.rank} gave cycle ${counted.cycle} and rank ${odd.rank} gave cycle ${odd.cycle}.`,
      { hint: 'Every rank must call publish at the same cycles.' },
    );
  }
  const time = domains.find((domain) => domain.time !== undefined)?.time;
  if (domains.every(({ id }) => id !== undefined)) domains.sort((a, b) => Number(a.id) - Number(b.id));

  const fetchFrom =
    (rank: number): Fetch =>
    async (run, target, signal) =>
      (await ask(simulation, rank, { ask: 'read', step, ...run }, { target, signal })).bytes;
  const unread: Fetch = () => Promise.reject(new Error('an outline has no values'));
  const mesh = {
    prefix: '',
    domains: domains.length,
    descriptions: outlines.map((outline) => new LiveTree(outline, unread)),
    async domain(index: number): Promise<{ tree: LiveTree; path: string }> {
      const { rank, domain } = domains[index];
      const { tree } = await ask(simulation, rank, { ask: 'tree', step, domain });
      return { tree: new LiveTree(tree, fetchFrom(rank)), path: `rank ${rank} of ${simulation.name}` };
    },
  };
  return stepOfMeshes([mesh], { time, cycle: counted?.cycle ?? step });
}
