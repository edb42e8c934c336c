type Entries = Map<object, Map<string, unknown>>;

/** Keeps geometry built from other geometry for as long as each new picture asks for it again. */
export class Memo {
  private earlier: Entries = new Map();
  private current: Entries = new Map();

  get<Value>(from: object, settings: unknown[], build: () => Value): Value {
    const key = JSON.stringify(settings);
    const built = this.current.get(from) ?? new Map<string, unknown>();
    this.current.set(from, built);
    if (!built.has(key)) built.set(key, this.earlier.get(from)?.get(key) ?? build());
    return built.get(key) as Value;
  }

  /** Forgets what has not been asked for since the last sweep. */
  sweep(): void {
    this.earlier = this.current;
    this.current = new Map();
  }
}
