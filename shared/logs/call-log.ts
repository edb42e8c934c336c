import type { Listener, Message } from '../rpc/tap.ts';
import type { LogFile } from './log-file.ts';

/**
 * Only these calls have their contents logged. Others carry passwords, secrets, scripts or users' commands, and
 * a new method is left out until it is listed here.
 */
const OPEN_METHODS =
  /^(scene\.apply|source\.(open|reload)|(files\.)?(list|details|describe)|(engine\.)?(draw|query|export)|statistics|run|greet|hello)$/;
/** These come many times a second, or with nothing happening. */
const CHATTER = /^(heartbeat|ping|hello|deliver|post|take|emit|relay\.write)$/;
const LONGEST_VALUE = 4000;

interface Call {
  label: string;
  startedMs: number;
  open: boolean;
  level: number;
}

/** Logs failures at level 1, calls at 3, what they ask at 4, and what they answer at 5. */
export function callLogger(log: Pick<LogFile, 'level' | 'write'>): Listener {
  const links = new WeakMap<object, { number: number; calls: Map<string, Call> }>();
  let linkCount = 0;
  return (link, direction, message) => {
    const known = links.get(link) ?? { number: ++linkCount, calls: new Map<string, Call>() };
    links.set(link, known);
    const fromCaller = ['call', 'cancel', 'credit'].includes(message?.type);
    const role = fromCaller === (direction === 'sent') ? 'asks' : 'serves';
    const key = `${role} ${message?.id}`;
    if (message?.type === 'call') {
      const { method, id } = message;
      const label = `link ${known.number} ${role} ${method} #${id}`;
      const level = CHATTER.test(method) ? 5 : 3;
      known.calls.set(key, { label, level, startedMs: Date.now(), open: OPEN_METHODS.test(method) });
    }
    const call = known.calls.get(key);
    if (!call) return;
    if (['result', 'failure', 'cancel'].includes(message.type)) known.calls.delete(key);
    logMessage(log, call, message);
  };
}

function logMessage(log: Pick<LogFile, 'level' | 'write'>, call: Call, message: Message): void {
  const { label, level } = call;
  const contents = (least: number, value: unknown): string =>
    call.open && log.level >= least ? ` ${summary(value)}` : '';
  const after = `after ${Date.now() - call.startedMs} ms`;
  if (message.type === 'call') log.write(level, `${label}${contents(4, message.params)}`);
  else if (message.type === 'item') log.write(5, `${label} item${contents(5, message.item)}`);
  else if (message.type === 'cancel') log.write(level, `${label} cancelled ${after}`);
  else if (message.type === 'result') log.write(level, `${label} done ${after}${contents(5, message.result)}`);
  else if (message.type === 'failure') {
    const { code, message: cause } = message.failure ?? {};
    log.write(code === 'cancelled' ? level : 1, `${label} failed ${after}: ${cause}`);
  }
}

function summary(value: unknown): string {
  const text = JSON.stringify(value ?? null, function brief(this: Record<string, unknown>, key, converted) {
    const part = this[key];
    if (ArrayBuffer.isView(part)) return `<${part.byteLength} bytes>`;
    if (key === 'source' && typeof part === 'string') return `<${part.length} characters>`;
    return Array.isArray(part) && part.length > 20 ? [...part.slice(0, 20), `<${part.length} in all>`] : converted;
  });
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}...` : text;
}
