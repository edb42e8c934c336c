import { useEffect, useRef, useState } from 'react';
import { type Failure, hasCode, toFailure } from '../../shared/errors.ts';

export interface TaskProgress {
  label: string;
  fraction?: number;
}

export interface TaskContext {
  signal: AbortSignal;
  report(progress: TaskProgress): void;
}

export interface Task {
  /** Present while it runs. */
  progress?: TaskProgress;
  failure?: Failure;
  start(label: string, work: (context: TaskContext) => Promise<unknown>): void;
  cancel(): void;
}

/** Long work that the user starts. It is cancelled by the next start, or when the component goes. */
export function useTask(): Task {
  const [state, setState] = useState<Pick<Task, 'progress' | 'failure'>>({});
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  return {
    ...state,
    start(label, work) {
      running.current?.abort();
      running.current = new AbortController();
      const { signal } = running.current;
      const update = (next: typeof state): void => (signal.aborted ? undefined : setState(next));
      update({ progress: { label } });
      work({ signal, report: (progress) => update({ progress }) }).then(
        () => update({}),
        (error) => update(hasCode(error, 'cancelled') ? {} : { failure: toFailure(error) }),
      );
    },
    cancel() {
      running.current?.abort();
      setState({});
    },
  };
}
