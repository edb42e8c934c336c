/** One entry of a method table: what is sent, what comes back, and what may stream back before it. */
export interface Method<Params, Result = void, Item = never> {
  params: Params;
  result: Result;
  item: Item;
}

export type MethodTable<Table> = { [Name in keyof Table]: Method<unknown, unknown, unknown> };
export type NoMethods = Record<never, never>;

export interface CallOptions<Item> {
  signal?: AbortSignal;
  /** Called in order. While a returned promise is pending, the sender is held back. */
  onItem?: (item: Item) => unknown;
}

export interface CallContext<Item> {
  /** Aborted when the caller cancels or is gone. */
  signal: AbortSignal;
  /** Resolves when the caller has room for more, or has cancelled. Never rejects. */
  emit(item: Item): Promise<void>;
}

export type Handlers<Table extends MethodTable<Table>> = {
  [Name in keyof Table]: (
    params: Table[Name]['params'],
    context: CallContext<Table[Name]['item']>,
  ) => Table[Name]['result'] | Promise<Table[Name]['result']>;
};

export interface Caller<Table extends MethodTable<Table>> {
  call<Name extends keyof Table & string>(
    method: Name,
    params: Table[Name]['params'],
    options?: CallOptions<Table[Name]['item']>,
  ): Promise<Table[Name]['result']>;
}
