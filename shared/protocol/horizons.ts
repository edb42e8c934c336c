import type { Method } from '../rpc/methods.ts';
import type { Bounds } from '../values.ts';

/** The quantities that mean the same for every code, with their labels. A reader may offer others beside them. */
export const HORIZON_QUANTITIES = {
  irreducibleMass: 'Irreducible mass',
  mass: 'Mass',
  dimensionlessSpin: 'Dimensionless spin',
  spin: 'Spin J',
  spinX: 'Spin Jx',
  spinY: 'Spin Jy',
  spinZ: 'Spin Jz',
  dimensionlessSpinX: 'Spin χx',
  dimensionlessSpinY: 'Spin χy',
  dimensionlessSpinZ: 'Spin χz',
  centerX: 'Centre x',
  centerY: 'Centre y',
  centerZ: 'Centre z',
  meanRadius: 'Mean radius',
  minRadius: 'Least radius',
  maxRadius: 'Greatest radius',
  area: 'Area',
  arealRadius: 'Areal radius',
  circumferenceXY: 'Circumference xy',
  circumferenceXZ: 'Circumference xz',
  circumferenceYZ: 'Circumference yz',
  circumferentialRadiusXY: 'Circumferential radius xy',
  circumferentialRadiusXZ: 'Circumferential radius xz',
  circumferentialRadiusYZ: 'Circumferential radius yz',
  iteration: 'Iteration',
} as const;

/** The names of meshes that hold every horizon begin with this, and those of one horizon with its name. */
export const ALL_HORIZONS = 'horizons';

/** Null stands for what the files do not say. */
export interface HorizonSummary {
  index: number;
  name: string;
  formationTime: number | null;
  lastTime: number | null;
  firstIteration: number | null;
  lastIteration: number | null;
  /** How many times it was found. */
  rows: number;
  maxMeanRadius: number | null;
  /** The box that its centre stays in. */
  centerBounds: Bounds | null;
  /** The quantities that it has. Each is the curve `name/quantity`. */
  quantities: string[];
  /** The last finite value of each. Irreducible mass, mass and dimensionless spin are always listed. */
  final: Record<string, number | null>;
  shapes: {
    count: number;
    firstTime: number;
    lastTime: number;
    firstIteration: number | null;
    lastIteration: number | null;
  } | null;
}

export interface HorizonReport {
  horizons: HorizonSummary[];
  /** The index of the horizon that reaches the largest mean radius. */
  largest: number | null;
  /** Of the largest. */
  formationTime: number | null;
  /** What is unavailable and why, in words for the user. */
  notes: string[];
}

/** Every quantity that some horizon has, the usual ones first. */
export function quantitiesOf({ horizons }: HorizonReport): string[] {
  const present = new Set(horizons.flatMap(({ quantities }) => quantities));
  return [...new Set([...Object.keys(HORIZON_QUANTITIES), ...present])].filter((name) => present.has(name));
}

/** `qlm/mass` is the mass as one thorn measures it. */
export function quantityLabel(quantity: string): string {
  const [name, origin] = quantity.split('/').reverse();
  if (!Object.hasOwn(HORIZON_QUANTITIES, name)) return quantity;
  return HORIZON_QUANTITIES[name as keyof typeof HORIZON_QUANTITIES] + (origin ? ` (${origin})` : '');
}

/** Values at rising times. */
export interface Series {
  times: Float64Array;
  values: Float64Array;
}

export interface HorizonRequest {
  path: string;
  /** An index or a name. */
  horizon: number | string;
}

/** Asks for the shape nearest in time. The answer is null if there is none within the tolerance. */
export interface ShapeRequest extends HorizonRequest {
  time: number;
  tolerance?: number;
}

export interface HorizonMethods {
  horizons: Method<{ path: string }, HorizonReport>;
  'horizons.series': Method<HorizonRequest & { quantity: string }, Series>;
  'horizons.shape': Method<ShapeRequest, { time: number; points: number[][]; faces: number[][] } | null>;
  /** The outline in the plane normal to `axis`, in the two other coordinates. It ends on its first point. */
  'horizons.cut': Method<ShapeRequest & { axis: number; intercept: number }, [number[], number[]] | null>;
}
