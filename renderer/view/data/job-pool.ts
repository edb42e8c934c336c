import { LRUCache } from 'lru-cache';
import { cancelled, fromFailure } from '../../../shared/errors.ts';
import { Observable } from '../../../shared/observable.ts';
import type { PlotNode, Scene } from '../../../shared/scene/document.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { type PlotRequest, requestFor, requestKey } from '../../../shared/scene/requests.ts';
import { bytesOf, type Drawing } from '../geometry/parts.ts';
import {
  type DrawServices,
  type HostDrawRequest,
  isDone,
  type JobState,
  type Shapes,
  startDrawJob,
} from './draw-job.ts';

/** Equal keys give equal data. */
export interface Order {
  key: string;
  /** Equal for the time steps of one plot. */
  series: string;
  request: PlotRequest;
}

export type Detail = Pick<HostDrawRequest, 'triangleBudget' | 'drafts' | 'focus' | 'within' | 'lossless'>;

export interface Lease {
  state: Observable<JobState>;
  /** The request is cancelled when its last lease is released. */
  release(): void;
}

interface Running {
  state: Observable<JobState>;
  controller: AbortController;
  leases: number;
}

interface Kept {
  drawing: Drawing;
  detail: Detail;
  order: Order;
  shapes?: Shapes;
}

const ENTRY_OVERHEAD_BYTES = 4096;
const SHAPE_DONORS = 4;
/** Every edit leaves a series that nothing shows. Undo seldom goes further back than this. */
const IDLE_SERIES = 12;

export function orderFor(scene: Scene, plot: PlotNode, position?: number): Order | null {
  const request = requestFor(scene, plot, position);
  if (!request) return null;
  const { revision } = sourceOf(scene, plot.sourceId);
  const timeless = { ...request, pipeline: { ...request.pipeline, state: 0, step: undefined } };
  return { request, key: requestKey(request, revision), series: requestKey(timeless, revision) };
}

const satisfies = ({ drawing: { summary }, detail }: Kept, wanted: Detail): boolean =>
  (detail.triangleBudget === wanted.triangleBudget ||
    (summary?.reduced === false && summary.triangles <= wanted.triangleBudget)) &&
  (detail.lossless === true || !wanted.lossless);

/** Asks the engine for each drawing once: equal requests share a job, and results are kept up to a size. */
export class JobPool {
  private readonly running = new Map<string, Running>();
  /** The leases on each series, with the one longest unused first. */
  private readonly leases = new Map<string, number>();
  private readonly kept: LRUCache<string, Kept>;

  constructor(
    private readonly services: DrawServices,
    maxBytes: number,
  ) {
    this.kept = new LRUCache({ maxSize: maxBytes, sizeCalculation: (kept) => bytesOf(kept) + ENTRY_OVERHEAD_BYTES });
  }

  acquire(asked: Order, detail: Detail): Lease {
    const order = detail.within ? { ...asked, key: `${detail.within} ${asked.key}` } : asked;
    this.count(order.series, 1);
    const { state, release } = this.share(order, detail);
    return {
      state,
      release: () => {
        release();
        this.count(order.series, -1);
      },
    };
  }

  private count(series: string, change: number): void {
    const leases = (this.leases.get(series) ?? 0) + change;
    this.leases.delete(series);
    this.leases.set(series, leases);
    const idle = [...this.leases].filter(([, count]) => count === 0);
    for (const [old] of idle.slice(0, -IDLE_SERIES)) {
      this.leases.delete(old);
      for (const [key, { order }] of [...this.kept.entries()]) if (order.series === old) this.kept.delete(key);
    }
  }

  private share(order: Order, detail: Detail): Lease {
    const kept = this.kept.get(order.key);
    if (kept && satisfies(kept, detail))
      return { state: new Observable({ drawing: kept.drawing } as JobState), release() {} };
    const id = `${detail.triangleBudget} ${detail.lossless} ${order.key}`;
    const job = this.running.get(id) ?? this.start(id, order, detail);
    job.leases++;
    return {
      state: job.state,
      release: () => {
        if (--job.leases > 0 || this.running.get(id) !== job) return;
        this.running.delete(id);
        job.controller.abort();
      },
    };
  }

  /** The complete drawing, or the cause of its failure. */
  fetch(order: Order, detail: Detail, signal?: AbortSignal): Promise<Drawing> {
    if (signal?.aborted) return Promise.reject(cancelled());
    const { state, release } = this.acquire(order, detail);
    const finished = new AbortController();
    return new Promise<Drawing>((resolve, reject) => {
      const check = ({ drawing, failure }: JobState): void => {
        if (failure) reject(fromFailure(failure));
        else if (drawing?.summary) resolve(drawing);
      };
      signal?.addEventListener('abort', () => reject(cancelled()), { signal: finished.signal });
      finished.signal.addEventListener('abort', state.subscribe(check));
      check(state.value);
    }).finally(() => {
      finished.abort();
      release();
    });
  }

  /** From the latest drawings of the same file. Where nothing is compressed the link is fast, and memory matters more. */
  private shapesFor({ host, pipeline }: PlotRequest, { lossless }: Detail): Shapes | undefined {
    if (lossless) return undefined;
    const donors = [...this.kept.values()].filter(
      ({ order: { request } }) => request.host === host && request.pipeline.path === pipeline.path,
    );
    return Object.assign({}, ...donors.slice(0, SHAPE_DONORS).map(({ shapes }) => shapes));
  }

  private start(id: string, order: Order, detail: Detail): Running {
    const { key, request } = order;
    const controller = new AbortController();
    const state = startDrawJob(
      this.services,
      { ...request, ...detail },
      controller.signal,
      this.shapesFor(request, detail),
    );
    const job = { state, controller, leases: 0 };
    this.running.set(id, job);
    state.subscribe((now) => {
      if (!isDone(now) || this.running.get(id) !== job) return;
      this.running.delete(id);
      if (now.drawing) this.kept.set(key, { drawing: now.drawing, shapes: now.shapes, detail, order });
    });
    return job;
  }
}
