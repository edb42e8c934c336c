import { useEffect, useState } from 'react';
import { type Failure, toFailure } from '../../shared/errors.ts';

interface Request<Value> {
  loading: boolean;
  value?: Value;
  failure?: Failure;
  retry(): void;
}

/**
 * Runs `load` whenever `key` changes as JSON, and cancels it when the key moves on or the component goes.
 * With a null key nothing runs.
 */
export function useRequest<Value>(key: unknown, load: (signal: AbortSignal) => Promise<Value>): Request<Value> {
  const [round, setRound] = useState(0);
  const [settled, setSettled] = useState<{ identity: string; value?: Value; failure?: Failure }>();
  const identity = key === null ? null : JSON.stringify([key, round]);
  useEffect(() => {
    if (identity === null) return;
    const controller = new AbortController();
    const { signal } = controller;
    load(signal).then(
      (value) => signal.aborted || setSettled({ identity, value }),
      (error) => signal.aborted || setSettled({ identity, failure: toFailure(error) }),
    );
    return () => controller.abort();
  }, [identity]);
  const current = settled?.identity === identity ? settled : undefined;
  return {
    loading: identity !== null && !current,
    value: current?.value,
    failure: current?.failure,
    retry: () => setRound((previous) => previous + 1),
  };
}
