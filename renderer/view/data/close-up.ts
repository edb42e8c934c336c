import { mat4 } from 'gl-matrix';
import { clamp } from '../../../shared/numbers.ts';
import type { Bounds } from '../../../shared/values.ts';
import type { Drawing } from '../geometry/parts.ts';
import { cornersOf, finiteRange, matrix, transform } from '../math.ts';

/** A close-up is this much wider than the view, so that a small move stays inside it. */
const MARGIN = 1.3;
/** It is asked for once that would hold under this share of the drawing that is shown. */
const WORTH_SHARE = 0.5;
/** The camera, and the time slider, must first rest for this long. */
const REST_MS = 300;

interface Region {
  /** World to clip. */
  within: mat4;
  share: number;
}

/** Opacities, sizes and radii are scaled to the range of what has arrived, which a close-up would change. */
export const gainsFromCloseUp = ({ summary, parts }: Drawing): boolean =>
  Boolean(summary?.reduced && summary.bounds) &&
  parts.every((part) => part.kind === 'mesh' && Object.keys(part.channels).every((role) => role === 'color'));

/** Spends a reduced plot's whole budget again on what the camera sees, and offers that for as long as it fills the view. */
export class CloseUp {
  private ready?: Region & { drawing: Drawing };
  private coming?: Region & { stop: AbortController };
  private camera?: mat4;

  constructor(
    private readonly bounds: Bounds,
    private readonly fetch: (within: number[], signal: AbortSignal) => Promise<Drawing>,
    private readonly onChange: () => void,
  ) {}

  get drawing(): Drawing | undefined {
    return this.ready && this.fills(this.ready) ? this.ready.drawing : undefined;
  }

  get refining(): boolean {
    return this.coming !== undefined;
  }

  look(worldToClip: mat4): void {
    const camera = matrix([...worldToClip]);
    // A 2D camera ignores depth, and could not be inverted.
    if (!camera[2] && !camera[6]) camera[10] ||= 1;
    if (this.camera && mat4.exactEquals(camera, this.camera)) return;
    this.camera = camera;
    const within = matrix([...camera].map((value, at) => (at % 4 < 2 ? value / MARGIN : value)));
    const wanted = { within, share: shareSeen(within, this.bounds) };
    const serves = (region?: Region): boolean =>
      region !== undefined && this.fills(region) && wanted.share >= region.share * WORTH_SHARE;
    const whole = this.drawing?.summary?.reduced === false;
    const needless = wanted.share >= WORTH_SHARE || whole || serves(this.ready);
    if (!needless && serves(this.coming)) return;
    this.stop();
    if (!needless) this.ask(wanted);
  }

  stop(): void {
    this.coming?.stop.abort();
    this.coming = undefined;
  }

  private ask(region: Region): void {
    const stop = new AbortController();
    this.coming = { ...region, stop };
    const timer = setTimeout(async () => {
      // After a failure the whole drawing stays, and still says that it is reduced.
      const drawing = await this.fetch([...region.within], stop.signal).catch(() => undefined);
      if (stop.signal.aborted) return;
      this.coming = undefined;
      if (drawing) this.ready = { ...region, drawing };
      this.onChange();
    }, REST_MS);
    stop.signal.addEventListener('abort', () => clearTimeout(timer));
  }

  /** Whether the region holds all that the camera can see, from the front of the data to its back. */
  private fills({ within }: Region): boolean {
    const camera = this.camera as mat4;
    const clipToWorld = mat4.invert(matrix(), camera);
    if (!clipToWorld) return false;
    const depths = cornersOf(this.bounds).map((corner) => {
      const [, , depth, w] = transform(camera, corner);
      return w > 0 ? clamp(depth, -1, 1) : -1;
    });
    const across = mat4.multiply(matrix(), within, clipToWorld);
    return cornersOf([-1, 1, -1, 1, Math.min(...depths), Math.max(...depths)]).every((corner) => {
      const [x, y, , w] = transform(across, corner);
      return w > 0 && Math.max(Math.abs(x), Math.abs(y)) <= 1;
    });
  }
}

/** Of the rectangle round the bounds on the screen. From inside the bounds it is taken to be small. */
function shareSeen(worldToClip: mat4, bounds: Bounds): number {
  const corners = cornersOf(bounds).map((corner) => transform(worldToClip, corner));
  if (corners.some(([, , , w]) => w <= 0)) return WORTH_SHARE / 2;
  const shareOf = (axis: number): number => {
    const [low, high] = finiteRange(corners.map((corner) => corner[axis])) ?? [0, 0];
    return high > low ? (clamp(high, -1, 1) - clamp(low, -1, 1)) / (high - low) : 1;
  };
  return shareOf(0) * shareOf(1);
}
