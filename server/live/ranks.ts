import { FarglassError, hasCode } from '../../shared/errors.ts';
import { Link } from './link.ts';
import type { Questions, Refusal, Simulation } from './wire.ts';

/** Well within the simulation's own patience. A rank takes a limited number of connections. */
const IDLE_MS = 2000;
const SILENCE_SECONDS = 120;

interface Line {
  link?: Link;
  last: Promise<unknown>;
  idle?: NodeJS.Timeout;
}

/** One for each rank that this thread is reading from. */
const lines = new Map<string, Line>();

/** Asks one rank one thing. The values that follow the reply to `read` go into `target`. */
export function ask<Name extends keyof Questions>(
  simulation: Simulation,
  rank: number,
  question: { ask: Name } & Questions[Name][0],
  { target, signal }: { target?: Uint8Array; signal?: AbortSignal } = {},
): Promise<Questions[Name][1]> {
  const key = `${rank} ${simulation.entry.secret}`;
  const line = lines.get(key) ?? { last: Promise.resolve() };
  lines.set(key, line);
  clearTimeout(line.idle);

  const exchange = async (stop: AbortSignal): Promise<Questions[Name][1] | Refusal> => {
    if (!line.link || line.link.closed) line.link = await Link.open(simulation, rank, stop);
    line.link.send(question);
    const reply = await line.link.receive<Questions[Name][1] | Refusal>();
    if (target && 'bytes' in reply) await line.link.fill(target.subarray(0, reply.bytes));
    return reply;
  };
  const answer = line.last.then(async () => {
    signal?.throwIfAborted();
    const stopping = new AbortController();
    const stop = (): void => {
      stopping.abort();
      line.link?.close();
    };
    const silence = setTimeout(stop, SILENCE_SECONDS * 1000);
    signal?.addEventListener('abort', stop);
    try {
      return await exchange(stopping.signal);
    } catch (error) {
      line.link?.close();
      signal?.throwIfAborted();
      if (stopping.signal.aborted)
        throw new FarglassError(`Rank ${rank} of ${simulation.name} did not answer within ${SILENCE_SECONDS} s.`);
      throw hasCode(error, 'simulation-ended') ? dataGone(simulation) : error;
    } finally {
      clearTimeout(silence);
      signal?.removeEventListener('abort', stop);
    }
  });
  const last = answer.catch(() => undefined);
  line.last = last;
  void last.then(() => {
    if (line.last !== last) return;
    line.idle = setTimeout(() => {
      lines.delete(key);
      line.link?.close();
    }, IDLE_MS).unref();
  });
  return answer.then((reply) => ('error' in reply ? Promise.reject(refusal(simulation, reply as Refusal)) : reply));
}

export function dataGone({ name }: Pick<Simulation, 'name'>): FarglassError {
  return new FarglassError(`The simulation ${name} has ended, and its data went with it.`, { code: 'no-such-step' });
}

function refusal({ name }: Simulation, { error }: Refusal): FarglassError {
  const code = 'no-such-step';
  if (error === 'gone') return new FarglassError(`The simulation ${name} has moved on from that cycle.`, { code });
  return new FarglassError(`The simulation ${name} kept no copy of that variable for this cycle.`, {
    code,
    hint: 'A large variable is copied only once it has been asked for, so it comes with the next cycle.',
  });
}
