import { createHash } from 'node:crypto';
import { dirname, isAbsolute, sep } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import type { Timeline } from '../../../shared/protocol/catalog.ts';
import { mapLimited } from '../../promises.ts';
import { cannotRead } from '../io/failures.ts';
import type { Database, OpenContext, Step } from '../types.ts';
import { combineParts, type Part } from './parts.ts';

/** Beyond this many steps, times are looked up in the files only while that stays quick. */
const STEPS_ALWAYS_TIMED = 64;
const TIMING_MS = 600;
const TIMING_BYTES = 256 * 2 ** 20;

interface StepList {
  format: string;
  steps: Part[][];
  /** One per step, if the index gives them. */
  times?: number[];
  notes?: string[];
  /** The parts are unlike one another, so each may add variables. */
  varied?: boolean;
}

export function requireState(path: string, state: number, timeSteps: number): void {
  if (Number.isInteger(state) && state >= 0 && state < timeSteps) return;
  throw new FarglassError(`${path} has no time step ${state}; its steps are 0 to ${timeSteps - 1}.`, {
    code: 'no-such-step',
  });
}

/** A file that an index names. `..` is left for the system, since the index's folder may be a link. */
export function besideIndex(index: string, name: string): string {
  const portable = name.replaceAll('\\', '/');
  return isAbsolute(portable) ? portable : dirname(index) + sep + portable.replace(/(?<=^|\/)(?:\.?\/)+/g, '');
}

/** A database whose steps are lists of other files. None is opened until its step is. */
export function databaseOfSteps(path: string, list: StepList, context: OpenContext): Database {
  const { format, steps, times = [], notes, varied } = list;
  if (steps.length === 0) throw cannotRead(path, 'it names no data files');
  const timeline = { timeSteps: steps.length, times, cycles: [] };
  const openPart = async (part: Part): Promise<Step> => (await context.open(besideIndex(path, part.file))).step(0);
  return {
    format,
    timeline,
    notes,
    stepKeys: keysOf(steps),
    filesOf: (state) => steps[state].map(({ file }) => besideIndex(path, file)),
    readTimeline: async () =>
      times.length > 0 || steps.length === 1 ? timeline : timesFromHeaders(steps, openPart).catch(() => timeline),
    async step(state) {
      requireState(path, state, steps.length);
      const step = await combineParts(path, steps[state], openPart, varied);
      return { ...step, info: { ...step.info, time: times[state] ?? step.info.time } };
    },
  };
}

/** Short, since every copy of the scene holds them. Files that are listed again make a step of their own. */
function keysOf(steps: Part[][]): string[] {
  const seen = new Map<string, number>();
  return steps.map((parts) => {
    const names = parts.map(({ file, name = '' }) => `${file}\0${name}`).join('\n');
    const key = createHash('sha1').update(names).digest('base64url').slice(0, 8);
    const before = seen.get(key) ?? 0;
    seen.set(key, before + 1);
    return before === 0 ? key : `${key}.${before}`;
  });
}

/** A bad step takes a time next to its neighbour's, so that it does not cost the others theirs. */
async function timesFromHeaders(steps: Part[][], openPart: (part: Part) => Promise<Step>): Promise<Timeline> {
  const deadline = steps.length > STEPS_ALWAYS_TIMED ? performance.now() + TIMING_MS : Infinity;
  let bytes = 0;
  const headers = await mapLimited(steps, async ([first]) => {
    if (performance.now() > deadline || bytes > TIMING_BYTES) throw new Error('Too slow.');
    const step = await openPart(first).catch(() => undefined);
    if (step && step.info.time === undefined && step.info.cycle === undefined) throw new Error('No times.');
    bytes = Math.max(bytes, (step?.headerBytes ?? 0) * steps.length);
    return step?.info;
  });
  const column = (key: 'time' | 'cycle'): number[] => {
    const known = headers.flatMap((info, state) => (info ? [{ state, value: info[key] ?? Number.NaN }] : []));
    const rising = known.every(({ value }, i) => (i === 0 ? Number.isFinite(value) : value > known[i - 1].value));
    if (!rising || known.length < 2) return [];
    let next = 1;
    return headers.map((info, state) => {
      if (known[next].state < state && next + 1 < known.length) next++;
      const [a, b] = [known[next - 1], known[next]];
      return info?.[key] ?? a.value + ((b.value - a.value) * (state - a.state)) / (b.state - a.state);
    });
  };
  return { timeSteps: steps.length, times: column('time'), cycles: column('cycle').map(Math.round) };
}
