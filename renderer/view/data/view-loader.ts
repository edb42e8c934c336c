import type { mat4 } from 'gl-matrix';
import { cancelled, type Failure, toFailure } from '../../../shared/errors.ts';
import type { DrawSummary } from '../../../shared/protocol/geometry.ts';
import type { PlotNode, Scene, Source } from '../../../shared/scene/document.ts';
import { sourceOf, viewOf } from '../../../shared/scene/lookup.ts';
import { sliderOf } from '../../../shared/scene/time.ts';
import type { Bounds } from '../../../shared/values.ts';
import { type Drawing, type Mesh, partsOf } from '../geometry/parts.ts';
import { CloseUp, gainsFromCloseUp } from './close-up.ts';
import { isDone, type JobState } from './draw-job.ts';
import { type Detail, type JobPool, type Lease, type Order, orderFor } from './job-pool.ts';

export type PlotStatus =
  /** Hidden, or in a view that is not on screen. */
  | { state: 'new' }
  /** The slider is before the first time of its source. */
  | { state: 'absent' }
  | { state: 'computing'; label: string; fraction?: number }
  | { state: 'shown'; summary: DrawSummary; primitives: Mesh['primitive'][]; refining: boolean }
  | { state: 'failed'; failure: Failure };

/** A drawing with what it is a drawing of, which may no longer be what the scene asks for. */
export interface Loaded {
  plot: PlotNode;
  source: Source;
  order: Order;
  drawing: Drawing;
  stale: boolean;
  /** The drawing holds only what the camera sees. */
  closeUp?: boolean;
}

interface Track {
  plot: PlotNode;
  order: Order | null;
  job: JobState;
  firstPieceAtMs?: number;
  stop?: () => void;
  shown?: Pick<Loaded, 'order' | 'drawing' | 'source'>;
  closeUp?: CloseUp;
}

interface LoaderOptions {
  pool: JobPool;
  detailFor(host: string): Detail;
  /** Looking ahead must not be what starts an engine. */
  hasEngine(host: string): boolean;
  onChange(): void;
}

/** A whole old picture stays this long after the first new piece, so that playback does not flicker. */
const HOLD_MS = 700;

/** Keeps the drawings of one view's plots in step with the scene. */
export class ViewLoader {
  private tracks = new Map<string, Track>();
  private ahead = new Map<string, Lease>();
  private scene?: Scene;
  private direction = 1;

  constructor(
    private readonly viewId: string,
    private readonly options: LoaderOptions,
  ) {}

  update(scene: Scene): void {
    const moved = this.scene ? viewOf(scene, this.viewId).state - viewOf(this.scene, this.viewId).state : 0;
    if (moved !== 0) this.direction = moved === -1 ? -1 : 1;
    this.scene = scene;
    const before = this.tracks;
    this.tracks = new Map();
    for (const plot of scene.plots.filter(({ viewId, visible }) => visible && viewId === this.viewId)) {
      const order = orderFor(scene, plot);
      const track = before.get(plot.id) ?? { plot, order: null, job: {} };
      this.tracks.set(plot.id, track);
      track.plot = plot;
      if (order?.key !== track.order?.key) this.request(track, order);
    }
    for (const [id, track] of before) if (!this.tracks.has(id)) track.stop?.();
    this.changed();
  }

  get loaded(): Loaded[] {
    return [...this.tracks.values()].flatMap(({ plot, order, shown, closeUp }) => {
      if (shown?.order.request.plot.type !== plot.type) return [];
      const drawing = closeUp?.drawing;
      return { ...shown, plot, stale: shown.order.key !== order?.key, ...(drawing && { drawing, closeUp: true }) };
    });
  }

  get statuses(): Record<string, PlotStatus> {
    return Object.fromEntries([...this.tracks].map(([id, track]) => [id, statusOf(track)]));
  }

  get busy(): boolean {
    return [...this.tracks.values()].some(({ order, job }) => order && !isDone(job));
  }

  /** Tells of the camera, so that reduced plots can be refined where it looks. */
  look(worldToClip: mat4): void {
    const { pool, detailFor, hasEngine, onChange } = this.options;
    for (const track of this.tracks.values()) {
      const {
        order,
        job: { drawing },
      } = track;
      if (order && drawing && !track.closeUp && gainsFromCloseUp(drawing)) {
        const { host } = order.request;
        const fetch = (within: number[], signal: AbortSignal): Promise<Drawing> =>
          hasEngine(host)
            ? pool.fetch(order, { ...detailFor(host), drafts: false, within }, signal)
            : Promise.reject(cancelled());
        track.closeUp = new CloseUp(drawing.summary?.bounds as Bounds, fetch, onChange);
      }
      track.closeUp?.look(worldToClip);
    }
  }

  cancel(plotId: string): void {
    const track = this.tracks.get(plotId);
    if (!track?.order || isDone(track.job)) return;
    track.stop?.();
    track.job = { failure: toFailure(cancelled()) };
    this.changed();
  }

  retry(which: (plotId: string, host: string, failure: Failure) => boolean): void {
    for (const [id, track] of this.tracks) {
      const { order, job } = track;
      if (order && job.failure && which(id, order.request.host, job.failure)) this.request(track, order);
    }
    this.changed();
  }

  dispose(): void {
    for (const track of this.tracks.values()) track.stop?.();
    for (const lease of this.ahead.values()) lease.release();
  }

  private request(track: Track, order: Order | null): void {
    track.stop?.();
    Object.assign(track, { order, job: {}, firstPieceAtMs: undefined });
    if (!order) {
      track.shown = undefined;
      return;
    }
    const source = sourceOf(this.scene as Scene, track.plot.sourceId);
    const { state, release } = this.options.pool.acquire(order, this.options.detailFor(source.host));
    const accept = (job: JobState): void => {
      track.job = job;
      if (!job.drawing) return;
      track.firstPieceAtMs ??= Date.now();
      const holding = track.shown?.drawing.summary && Date.now() - track.firstPieceAtMs < HOLD_MS;
      if (job.drawing.summary || !holding) track.shown = { order, source, drawing: job.drawing };
    };
    const unsubscribe = state.subscribe((job) => {
      accept(job);
      this.changed();
    });
    track.stop = () => {
      track.stop = undefined;
      track.closeUp?.stop();
      track.closeUp = undefined;
      unsubscribe();
      release();
    };
    accept(state.value);
  }

  private changed(): void {
    this.lookAhead();
    this.options.onChange();
  }

  /** Once everything is shown, fetches the next step. What is no longer next is dropped. */
  private lookAhead(): void {
    const { pool, detailFor, hasEngine } = this.options;
    const scene = this.scene as Scene;
    const before = this.ahead;
    this.ahead = new Map();
    if (!this.busy) {
      const { steps } = sliderOf(scene, this.viewId);
      const next = (viewOf(scene, this.viewId).state + this.direction + steps) % steps;
      for (const { plot, order: current, job } of this.tracks.values()) {
        const order = job.failure ? null : orderFor(scene, plot, next);
        if (!order || order.key === current?.key || this.ahead.has(order.key) || !hasEngine(order.request.host))
          continue;
        this.ahead.set(order.key, before.get(order.key) ?? pool.acquire(order, detailFor(order.request.host)));
      }
    }
    for (const [key, lease] of before) if (!this.ahead.has(key)) lease.release();
  }
}

function statusOf({ order, closeUp, job: { drawing, failure, progress } }: Track): PlotStatus {
  if (!order) return { state: 'absent' };
  if (failure) return { state: 'failed', failure };
  if (drawing?.summary) {
    const primitives = [...new Set(partsOf(drawing, 'mesh').map(({ primitive }) => primitive))];
    return { state: 'shown', summary: drawing.summary, primitives, refining: closeUp?.refining ?? false };
  }
  return { state: 'computing', label: progress?.label ?? 'Waiting for the engine', fraction: progress?.fraction };
}
