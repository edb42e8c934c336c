import { type Failure, toFailure } from '../../../shared/errors.ts';
import { Observable } from '../../../shared/observable.ts';
import type { AppMethods } from '../../../shared/protocol/app.ts';
import type { DrawItem, Progress } from '../../../shared/protocol/engine.ts';
import type { Caller } from '../../../shared/rpc/methods.ts';
import { withPart } from '../geometry/merge.ts';
import type { Drawing, Part } from '../geometry/parts.ts';
import { withSmoothSeams } from '../geometry/seams.ts';

export type HostDrawRequest = AppMethods['engine.draw']['params'];

export interface DrawServices {
  app: Caller<Pick<AppMethods, 'engine.draw'>>;
  decode(packed: Uint8Array, earlier?: Uint8Array): Promise<Part>;
}

/** Whole packed pieces by the hash of their shape. The engine need not send those shapes again. */
export type Shapes = Record<string, Uint8Array>;

/** It is done when the drawing has its summary, or there is a failure. */
export interface JobState {
  drawing?: Drawing;
  progress?: Progress;
  failure?: Failure;
  /** Those of the complete drawing. */
  shapes?: Shapes;
}

export const isDone = ({ drawing, failure }: JobState): boolean => Boolean(drawing?.summary ?? failure);

/** Runs one request, and publishes what has arrived. */
export function startDrawJob(
  { app, decode }: DrawServices,
  request: HostDrawRequest,
  signal: AbortSignal,
  known?: Shapes,
): Observable<JobState> {
  const state = new Observable<JobState>({});
  const drafts = new Map<number, Part[]>();
  const shapes: Shapes = {};
  let parts: Part[] = [];
  let dimension: Drawing['dimension'] = 3;

  async function onItem(item: DrawItem): Promise<void> {
    if (item.kind === 'progress') return state.set({ ...state.value, progress: item });
    if (item.kind === 'begin') {
      dimension = item.spatialDimension;
      parts = [];
      return drafts.clear();
    }
    const earlier = item.shape && item.shapeless ? known?.[item.shape] : undefined;
    if (item.shape) shapes[item.shape] = earlier ?? item.packed;
    const part = await decode(item.packed, earlier);
    if (signal.aborted || isDone(state.value)) return;
    if (item.replaces !== undefined) drafts.delete(item.replaces);
    if (item.draft === undefined) parts = withPart(parts, part);
    else drafts.set(item.draft, withPart(drafts.get(item.draft) ?? [], part));
    state.set({ ...state.value, drawing: { dimension, parts: parts.concat(...drafts.values()) } });
  }

  app.call('engine.draw', { ...request, knownShapes: known && Object.keys(known) }, { signal, onItem }).then(
    (summary) =>
      state.set({
        shapes,
        drawing: {
          dimension: summary.spatialDimension,
          parts: summary.spatialDimension === 3 ? withSmoothSeams(parts) : parts,
          summary,
        },
      }),
    (error) => state.set({ failure: toFailure(error) }),
  );
  return state;
}
