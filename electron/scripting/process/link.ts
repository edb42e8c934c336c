import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { hasCode } from '../../../shared/errors.ts';
import { type Keywords, PythonError, type ScriptFunctions } from '../calls.ts';
import type { Session } from '../session/session.ts';

/*
 * Python calls and Node answers, a line of JSON each, over two pipes that one inherits from the other. Nothing listens,
 * so there is no secret to keep, and each side sees the other's end as the end of its input.
 */

/** Names the file descriptors that a child reads and writes, as "3,4". */
export const LINK_VARIABLE = '_FARGLASS_LINK';

interface Pipes {
  input: Readable;
  output: Writable;
}

type Message =
  { id: number; name: string; args: unknown[]; keywords: Keywords; directory: string } | { cancel: number };

export function inheritedPipes(): Pipes {
  const [read, write] = (process.env[LINK_VARIABLE] ?? '0,1').split(',').map(Number);
  delete process.env[LINK_VARIABLE];
  if (read === 0) return { input: process.stdin, output: process.stdout };
  return { input: new Socket({ fd: read, writable: false }), output: new Socket({ fd: write, readable: false }) };
}

/** JSON has no NaN or infinity. */
const withAllNumbers = (_key: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? { $number: String(value) } : value;

async function outcomeOf(
  session: Session,
  functions: ScriptFunctions,
  name: string,
  args: unknown[],
  keywords: Keywords,
): Promise<object> {
  if (!Object.hasOwn(functions, name)) return { error: ['VisItException', `Farglass does not have ${name}.`] };
  try {
    return { value: (await session.calling(() => functions[name].run(session, args, keywords, name))) ?? null };
  } catch (error) {
    if (error instanceof PythonError) return { error: [error.kind, error.message] };
    if (!hasCode(error, 'cancelled') || !session.signal.aborted)
      session.fail(
        name.replace(/^_./, (start) => start[1].toUpperCase()),
        error,
      );
    return { value: functions[name].failed };
  }
}

/** Answers calls, one at a time, until Python is gone. */
export function serveLink({ input, output }: Pipes, session: Session, functions: ScriptFunctions): Promise<void> {
  const underWay = new Map<number, AbortController>();
  let turn = Promise.resolve();
  const receive = (message: Message): void => {
    if ('cancel' in message) {
      underWay.get(message.cancel)?.abort();
      return;
    }
    const { id, name, args, keywords, directory } = message;
    const controller = new AbortController();
    underWay.set(id, controller);
    turn = turn.then(async () => {
      Object.assign(session, { signal: controller.signal, directory });
      const outcome = await outcomeOf(session, functions, name, args, keywords);
      underWay.delete(id);
      output.write(`${JSON.stringify({ id, ...outcome, messages: session.takeMessages() }, withAllNumbers)}\n`);
    });
  };
  return new Promise<void>((resolve) => {
    output.on('error', () => resolve());
    input.on('close', resolve);
    createInterface({ input })
      .on('line', (line) => receive(JSON.parse(line)))
      .on('error', () => resolve())
      .on('close', resolve);
  }).then(() => {
    for (const controller of underWay.values()) controller.abort();
  });
}
