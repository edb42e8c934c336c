import { cancelled, FarglassError, fromFailure, linkLost, toFailure } from '../errors.ts';
import type { Channel } from './channel.ts';
import { arrayBytes } from './frames.ts';
import type { CallContext, Caller, CallOptions, Handlers, MethodTable, NoMethods } from './methods.ts';
import { type Message, tap } from './tap.ts';

/** How far one call's items may run ahead of their consumer. */
const WINDOW_BYTES = 4 * 2 ** 20;
const ITEM_OVERHEAD_BYTES = 1024;

interface Outgoing {
  onItem?: (item: never) => unknown;
  /** Items are consumed one at a time, and the result waits for the last. */
  consumed: Promise<void>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Incoming {
  controller: AbortController;
  unconsumedBytes: number;
  waitingForRoom: (() => void)[];
}

type Handler = (params: unknown, context: CallContext<unknown>) => unknown;

/** Typed calls in both directions over one channel, with streaming, cancel and back-pressure. */
export class Peer<Remote extends MethodTable<Remote>, Local extends MethodTable<Local> = NoMethods>
  implements Caller<Remote>
{
  /** Resolves with the cause once either side has closed. */
  readonly closed: Promise<Error>;
  private announceClosed!: (cause: Error) => void;
  private closeCause?: Error;
  private nextId = 1;
  private readonly outgoing = new Map<number, Outgoing>();
  private readonly incoming = new Map<number, Incoming>();

  constructor(
    private readonly channel: Channel,
    private readonly handlers?: Handlers<Local>,
  ) {
    this.closed = new Promise((resolve) => {
      this.announceClosed = resolve;
    });
    channel.open(
      (message) => this.receive(message as Message),
      (cause) => this.close(cause),
    );
  }

  call<Name extends keyof Remote & string>(
    method: Name,
    params: Remote[Name]['params'],
    { signal, onItem }: CallOptions<Remote[Name]['item']> = {},
  ): Promise<Remote[Name]['result']> {
    if (signal?.aborted) return Promise.reject(cancelled());
    if (this.closeCause) return Promise.reject(this.closeCause);
    const id = this.nextId++;
    const onAbort = (): void => this.abandon(id, cancelled());
    signal?.addEventListener('abort', onAbort);
    return new Promise<Remote[Name]['result']>((resolve, reject) => {
      this.outgoing.set(id, { onItem, consumed: Promise.resolve(), resolve, reject });
      this.send({ type: 'call', id, method, params });
    }).finally(() => {
      this.outgoing.delete(id);
      signal?.removeEventListener('abort', onAbort);
    });
  }

  close(cause: Error = linkLost('The connection was closed.')): void {
    if (this.closeCause) return;
    this.closeCause = cause;
    for (const id of [...this.outgoing.keys()]) this.abandon(id, cause);
    for (const call of this.incoming.values()) stop(call);
    this.channel.close();
    this.announceClosed(cause);
  }

  private send(message: Message): void {
    tap.listener?.(this, 'sent', message);
    if (!this.closeCause) this.channel.send(message);
  }

  private abandon(id: number, error: unknown): void {
    const call = this.outgoing.get(id);
    if (!call) return;
    this.outgoing.delete(id);
    this.send({ type: 'cancel', id });
    call.reject(error);
  }

  private receive(message: Message): void {
    if (this.closeCause) return;
    tap.listener?.(this, 'received', message);
    switch (message?.type) {
      case 'call':
        void this.serve(message.id, message.method, message.params);
        break;
      case 'cancel':
      case 'credit':
        this.steer(message);
        break;
      case 'item':
        this.consume(message.id, message.item, message.bytes);
        break;
      case 'result':
      case 'failure':
        this.settle(message);
        break;
      default:
        this.close(linkLost('Refused a message of an unknown kind.'));
    }
  }

  private steer(message: Message & { type: 'cancel' | 'credit' }): void {
    const call = this.incoming.get(message.id);
    if (!call) return;
    if (message.type === 'cancel') {
      stop(call);
    } else {
      call.unconsumedBytes -= message.bytes;
      if (call.unconsumedBytes <= WINDOW_BYTES) wake(call);
    }
  }

  private consume(id: number, item: unknown, bytes: number): void {
    const call = this.outgoing.get(id);
    if (!call) return;
    call.consumed = call.consumed
      .then(async () => {
        if (!this.outgoing.has(id)) return;
        await call.onItem?.(item as never);
        this.send({ type: 'credit', id, bytes });
      })
      .catch((error: unknown) => this.abandon(id, error));
  }

  private settle(message: Message & { type: 'result' | 'failure' }): void {
    const call = this.outgoing.get(message.id);
    void call?.consumed
      .then(() =>
        message.type === 'result' ? call.resolve(message.result) : call.reject(fromFailure(message.failure)),
      )
      .catch(call.reject);
  }

  private async serve(id: number, method: string, params: unknown): Promise<void> {
    const call: Incoming = { controller: new AbortController(), unconsumedBytes: 0, waitingForRoom: [] };
    const { signal } = call.controller;
    this.incoming.set(id, call);
    const emit = (item: unknown): Promise<void> => {
      if (signal.aborted) return Promise.resolve();
      const bytes = arrayBytes(item) + ITEM_OVERHEAD_BYTES;
      this.send({ type: 'item', id, item, bytes });
      call.unconsumedBytes += bytes;
      if (call.unconsumedBytes <= WINDOW_BYTES) return Promise.resolve();
      return new Promise((resolve) => call.waitingForRoom.push(resolve));
    };
    try {
      const handlers: Record<string, Handler> = this.handlers ?? {};
      if (!Object.hasOwn(handlers, method)) throw new FarglassError(`There is no method "${method}".`);
      this.send({ type: 'result', id, result: await handlers[method](params, { signal, emit }) });
    } catch (error) {
      this.send({ type: 'failure', id, failure: toFailure(error) });
    } finally {
      this.incoming.delete(id);
    }
  }
}

function wake(call: Incoming): void {
  for (const resolve of call.waitingForRoom.splice(0)) resolve();
}

function stop(call: Incoming): void {
  call.controller.abort(cancelled());
  wake(call);
}
