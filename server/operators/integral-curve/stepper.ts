import { List } from '../../mesh/lists.ts';
import type { Field } from '../../mesh/types.ts';
import type { VectorProbe } from '../../sampling/vector-probe.ts';
import type { Settings } from './seeds.ts';

/** The columns of a point on a curve. The carried fields' components follow. */
export const ROW = { time: 3, length: 4, step: 5, speed: 6, carried: 7 };

export type Ending = 'never-started' | 'left' | 'still' | 'limit' | 'steps';

/**
 * A curve in the making. It can pause before any evaluation of the field and go on in another block or on another
 * rank, so a step across domains is the very step that one domain would take.
 */
export interface Tracer {
  curve: number;
  sign: number;
  /** The last point, as a row. */
  row: Float64Array;
  /** The step being tried, the stage within it, and the three components of each stage's slope. */
  h: number;
  stage: number;
  slopes: Float64Array;
  /** Where the field is needed next. */
  target: Float64Array;
  /** The last try was too long, so the next must not grow. */
  shrunk: boolean;
  /** The regions that have been searched for `target`. */
  searched: number[];
  /** Counts the stretches that it has written. */
  stretches: number;
  ending?: Ending;
}

/** Row i gives stage i + 1 from the slopes before it. The last row is the step itself, whose slope starts the next. */
const EULER = [[1]];
const RK4 = [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]];
const DORMAND_PRINCE = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const DORMAND_PRINCE_ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

/** A long step is drawn in pieces that turn by at most this many radians. */
const MAX_TURN = 0.07;
/** How near to the mesh's edge a curve gets, and the shortest step worth taking, as fractions of its diagonal. */
const EDGE_GAP = 1e-6;
const LEAST_MOVE = 1e-13;

export class Stepper {
  /** The rows written since the caller last emptied it. */
  readonly rows = new List(Float64Array);
  private readonly tableau: Float64Array[];
  private readonly adaptive: boolean;
  private readonly directionless: boolean;
  private readonly longestStep: number;
  private readonly tolerance: number;
  private readonly relativeTolerance: number;
  private readonly endTime: number;
  private readonly timeSlack: number;
  private readonly endLength: number;
  private readonly maxSteps: number;
  /** The ends of the step being written. */
  private readonly first: Float64Array;
  private readonly next: Float64Array;

  constructor(
    a: Settings,
    private readonly diagonal: number,
    readonly width: number,
    /** In a 2D mesh a vector's third component leads nowhere. */
    private readonly flat: boolean,
  ) {
    this.adaptive = a.integrationType === 'DormandPrince';
    const tableau = this.adaptive ? DORMAND_PRINCE : a.integrationType === 'Euler' ? EULER : RK4;
    this.tableau = tableau.map((weights) => Float64Array.from(weights));
    this.directionless = a.integrationDirection.endsWith('Directionless');
    this.longestStep = this.adaptive ? (a.limitMaximumTimestep ? a.maxTimeStep : Infinity) : a.maxStepLength;
    this.tolerance = Math.max(
      a.absTolSizeType === 'Absolute' ? a.absTolAbsolute : a.absTolBBox * diagonal,
      LEAST_MOVE * diagonal,
    );
    this.relativeTolerance = a.relTol;
    this.endTime = a.terminateByTime ? a.termTime : Infinity;
    this.timeSlack = a.termTime * 1e-12;
    this.endLength = a.terminateByDistance ? a.termDistance : Infinity;
    this.maxSteps = a.maxSteps;
    this.first = new Float64Array(width);
    this.next = new Float64Array(width);
  }

  start(curve: number, seed: number[], sign: number): Tracer {
    const [row, slopes, target] = [new Float64Array(this.width), new Float64Array(21), Float64Array.from(seed)];
    row.set(seed);
    return {
      curve,
      sign,
      row,
      h: 0,
      stage: 0,
      slopes,
      target,
      shrunk: false,
      searched: [],
      stretches: 0,
      ending: undefined,
    };
  }

  /** Goes on until the curve ends or needs a point that this block lacks. Returns whether it found any. */
  advance(tracer: Tracer, probe: VectorProbe, carried: Field[]): boolean {
    const { target, slopes, sign } = tracer;
    const { vector } = probe;
    let found = false;
    while (!tracer.ending && probe.read(target)) {
      found = true;
      const x = vector[0];
      const y = vector[1];
      const z = this.flat ? 0 : vector[2];
      if (!Number.isFinite(x + y + z)) {
        this.missed(tracer);
        continue;
      }
      const { stage } = tracer;
      const way = this.directionless && sign * (x * slopes[0] + y * slopes[1] + z * slopes[2]) < 0 ? -sign : sign;
      slopes[stage * 3] = x * way;
      slopes[stage * 3 + 1] = y * way;
      slopes[stage * 3 + 2] = z * way;
      if (stage > 0 && stage < this.tableau.length) {
        this.aim(tracer, stage + 1);
        continue;
      }
      this.next[ROW.speed] = Math.sqrt(x * x + y * y + z * z);
      this.arrive(tracer, probe, carried);
    }
    return found;
  }

  /** The target is the seed or the end of a step. */
  private arrive(tracer: Tracer, { sampler }: VectorProbe, carried: Field[]): void {
    const { next } = this;
    const { target } = tracer;
    for (let axis = 0; axis < 3; axis++) next[axis] = target[axis];
    if (carried.length > 0) sampler.find(target[0], target[1], target[2]);
    for (let at = 0, column = ROW.carried; at < carried.length; column += carried[at++].components)
      sampler.read(carried[at], next, column);
    if (tracer.stage === 0) this.begin(tracer);
    else this.judge(tracer);
  }

  /** The target lies off the mesh, so a shorter step is tried, until the edge is reached. */
  missed(tracer: Tracer): void {
    if (tracer.stage === 0) tracer.ending = 'never-started';
    else if (tracer.h * tracer.row[ROW.speed] < EDGE_GAP * this.diagonal) tracer.ending = 'left';
    else this.attempt(tracer, tracer.h / 2, true);
  }

  private begin(tracer: Tracer): void {
    for (let at = ROW.speed; at < this.width; at++) tracer.row[at] = this.next[at];
    for (const value of tracer.row) this.rows.push(value);
    this.attempt(tracer, this.adaptive ? (1e-3 * this.diagonal) / tracer.row[ROW.speed] : this.longestStep, false);
  }

  private attempt(tracer: Tracer, wanted: number, shrunk: boolean): void {
    const { row } = tracer;
    const timeLeft = this.endTime - row[ROW.time];
    tracer.h = Math.min(wanted, this.longestStep, timeLeft);
    tracer.shrunk = shrunk;
    if (timeLeft <= this.timeSlack || row[ROW.length] >= this.endLength) tracer.ending = 'limit';
    else if (row[ROW.step] >= this.maxSteps) tracer.ending = 'steps';
    else if (!(tracer.h * row[ROW.speed] > LEAST_MOVE * this.diagonal)) tracer.ending = 'still';
    else this.aim(tracer, 1);
  }

  private aim(tracer: Tracer, stage: number): void {
    const { row, slopes, target, h } = tracer;
    const weights = this.tableau[stage - 1];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = 0; at < stage; at++) {
      const weight = weights[at];
      if (weight === 0) continue;
      x += weight * slopes[at * 3];
      y += weight * slopes[at * 3 + 1];
      z += weight * slopes[at * 3 + 2];
    }
    target[0] = row[0] + h * x;
    target[1] = row[1] + h * y;
    target[2] = row[2] + h * z;
    tracer.stage = stage;
  }

  private judge(tracer: Tracer): void {
    const error = this.adaptive ? this.errorOf(tracer) : 0;
    const growth = this.adaptive ? Math.max(0.2, Math.min(5, 0.9 * error ** -0.2)) : 2;
    if (error <= 1) {
      this.record(tracer);
      for (let axis = 0; axis < 3; axis++) tracer.slopes[axis] = tracer.slopes[tracer.stage * 3 + axis];
    }
    this.attempt(tracer, tracer.h * (tracer.shrunk ? Math.min(1, growth) : growth), error > 1);
  }

  private errorOf({ row, target, slopes, h }: Tracer): number {
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let at = 0; at < 7; at++) sum += DORMAND_PRINCE_ERROR[at] * slopes[at * 3 + axis];
      const scaled =
        (h * sum) / (this.tolerance + this.relativeTolerance * Math.max(Math.abs(row[axis]), Math.abs(target[axis])));
      squares += scaled * scaled;
    }
    return Math.sqrt(squares / 3);
  }

  /** Writes the step as pieces of the cubic that has its ends and their slopes. */
  private record({ row, slopes, stage, h }: Tracer): void {
    const { first, next, width, rows } = this;
    const end = stage * 3;
    next[ROW.time] = row[ROW.time] + h;
    next[ROW.step] = row[ROW.step] + 1;
    const cosine =
      (slopes[0] * slopes[end] + slopes[1] * slopes[end + 1] + slopes[2] * slopes[end + 2]) /
      (row[ROW.speed] * next[ROW.speed]);
    const pieces = this.adaptive && cosine < 1 ? Math.max(1, Math.ceil(Math.acos(Math.max(-1, cosine)) / MAX_TURN)) : 1;
    for (let column = 0; column < width; column++) first[column] = row[column];
    for (let piece = 1; piece <= pieces; piece++) {
      const t = piece / pieces;
      const at = rows.length;
      const point = rows.reserve(width);
      rows.length += width;
      for (let column = 0; column < width; column++) point[at + column] = first[column] * (1 - t) + next[column] * t;
      let squares = 0;
      for (let axis = 0; axis < 3; axis++) {
        const chord = next[axis] - first[axis];
        point[at + axis] += t * (1 - t) * ((1 - t) * (h * slopes[axis] - chord) - t * (h * slopes[end + axis] - chord));
        const moved = point[at + axis] - row[axis];
        squares += moved * moved;
      }
      point[at + ROW.length] = row[ROW.length] + Math.sqrt(squares);
      const kept = (this.endLength - row[ROW.length]) / Math.sqrt(squares);
      for (let column = 0; column < width; column++) {
        if (kept < 1) point[at + column] = row[column] + kept * (point[at + column] - row[column]);
        row[column] = point[at + column];
      }
      if (kept > 1 || this.endLength === Infinity) continue;
      row[ROW.length] = this.endLength;
      return;
    }
  }
}
