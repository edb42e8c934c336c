import type { CallContext } from './rpc/methods.ts';

/** An immutable value that is replaced as a whole. */
export class Observable<Value> {
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    if (value === this.current) return;
    this.current = value;
    for (const listener of [...this.listeners]) listener(this.current);
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Serves a `watch` method: the value now and after each change, until the caller cancels. */
  stream({ signal, emit }: CallContext<Value>): Promise<void> {
    void emit(this.current);
    const unsubscribe = this.subscribe((value) => void emit(value));
    return new Promise<void>((resolve) => {
      if (signal.aborted) resolve();
      signal.addEventListener('abort', () => resolve());
    }).finally(unsubscribe);
  }
}
