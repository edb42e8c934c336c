import type { Attributes } from '../../shared/definitions/fields.ts';
import type { SourceInfo } from '../../shared/protocol/catalog.ts';
import { ALL_HORIZONS, type HorizonReport } from '../../shared/protocol/horizons.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import type { Bounds } from '../../shared/values.ts';

export interface PlotRecipe {
  type: string;
  variable: string;
  attributes?: Attributes;
  operators?: Stage[];
}

export interface Picture {
  /** Of the view that it needs. */
  dimension: 1 | 2 | 3;
  plots: PlotRecipe[];
}

export const PLANES = ['xy', 'xz', 'yz'] as const;
type Plane = (typeof PLANES)[number];

/** Grid data is shown to this many radii beyond the horizons' paths. */
const SURROUNDINGS = 3;
/** The length of the arrow of an extremal spin, in radii of the largest horizon, where no `spinArrow` sets it. */
const ARROW_RADII = 5;
const ARROWS = {
  colorByMagnitude: false,
  vectorColor: [240, 62, 62, 255],
  useLegend: false,
  geometryQuality: 'High',
  stemWidth: 0.05,
  headSize: 0.25,
};

const AXES: Record<Plane, Attributes> = {
  xy: { axisType: 'ZAxis' },
  xz: { axisType: 'YAxis' },
  yz: { axisType: 'XAxis', flip: true },
};

const slice = (plane: Plane, project2d: boolean): Stage => ({
  type: 'Slice',
  attributes: { originType: 'Intercept', originIntercept: 0, ...AXES[plane], project2d },
});

/** The grid functions of a run that lie in a plane or fill space, each once, with the density first. */
export function gridFunctions({ meshes, variables }: SourceInfo): string[] {
  const grids = new Set(meshes.filter(({ levels }) => levels !== undefined).map(({ name }) => name));
  const names = variables.filter(({ mesh }) => grids.has(mesh)).map(({ name }) => name.replace(/^[xyz]{2}\//, ''));
  return [...new Set([...names.filter((name) => /(?:^|--)rho(?:_b)?$/.test(name)), ...names])];
}

/** The pictures of a source's horizons. One that its files cannot give is undefined. */
export class Pictures {
  constructor(
    private readonly info: SourceInfo,
    private readonly report: HorizonReport,
    /** Drawn along with them, where it was written in a plane that suits. */
    private readonly gridFunction?: string,
  ) {}

  /** Spheres stand in where no shapes were written. */
  get shape(): 'surface' | 'sphere' | undefined {
    return (['surface', 'sphere'] as const).find((kind) => this.has(`${ALL_HORIZONS}/${kind}/index`));
  }

  surfaces(): Picture | undefined {
    return this.shape && this.inSpace();
  }

  spins(): Picture | undefined {
    const named = (vector: string): string => `${ALL_HORIZONS}/center/${vector}`;
    const vector = ['spinArrow', 'dimensionlessSpin', 'spin'].find((name) => this.has(named(name)));
    const attributes = { autoScale: false, scale: vector === 'spinArrow' ? 1 : ARROW_RADII * this.radius, ...ARROWS };
    return vector ? this.inSpace({ type: 'Vector', variable: named(vector), attributes }) : undefined;
  }

  trajectories(): Picture | undefined {
    const variable = `${ALL_HORIZONS}/trajectory/time`;
    const attributes = { lineWidth: 1, colorTableName: 'turbo' };
    return this.has(variable) ? this.inSpace({ type: 'Pseudocolor', variable, attributes }) : undefined;
  }

  cut(plane: Plane): Picture | undefined {
    if (!this.shape) return undefined;
    const attributes = {
      lineWidth: 1,
      meshColorSource: 'MeshCustom',
      meshColor: [240, 62, 62, 255],
      legendFlag: false,
    };
    const outline = {
      type: 'Mesh',
      variable: `${ALL_HORIZONS}/${this.shape}`,
      attributes,
      operators: [slice(plane, true)],
    };
    return { dimension: 2, plots: [...this.grid(plane, true), outline] };
  }

  curves(quantity: string): Picture {
    const having = this.report.horizons.filter(({ quantities }) => quantities.includes(quantity));
    return { dimension: 1, plots: having.map(({ name }) => ({ type: 'Curve', variable: `${name}/${quantity}` })) };
  }

  private has(variable: string): boolean {
    return this.info.variables.some(({ name }) => name === variable);
  }

  private get radius(): number {
    const radii = this.report.horizons.map(({ maxMeanRadius, final }) => maxMeanRadius ?? final.irreducibleMass ?? 0);
    return Math.max(...radii) || 1;
  }

  private inSpace(...others: PlotRecipe[]): Picture {
    const own = `${ALL_HORIZONS}/${this.shape}/`;
    const variable = this.info.variables.find(({ name }) => name.startsWith(own))?.name;
    const surfaces = variable ? [{ type: 'Pseudocolor', variable }] : [];
    return { dimension: 3, plots: [...this.grid('xy', false), ...surfaces, ...others] };
  }

  private grid(plane: Plane, project: boolean): PlotRecipe[] {
    const { gridFunction } = this;
    const variable = gridFunction && [`${plane}/${gridFunction}`, gridFunction].find((name) => this.has(name));
    if (!variable) return [];
    const solid = variable === gridFunction;
    const operators = [...this.box(), ...(solid ? [slice(plane, project)] : [])];
    return [{ type: 'Pseudocolor', variable, attributes: { colorTableName: 'cividis' }, operators }];
  }

  /** A run's grid reaches hundreds of times as far as its horizons, which would be lost in it. */
  private box(): Stage[] {
    const paths = this.report.horizons.flatMap(({ centerBounds }): Bounds[] => (centerBounds ? [centerBounds] : []));
    if (paths.length === 0) return [];
    const reach = Math.max(...paths.flat().map(Math.abs)) + SURROUNDINGS * this.radius;
    const sides = [...'xyz'].flatMap((axis) => [
      [`min${axis}`, -reach],
      [`max${axis}`, reach],
    ]);
    return [{ type: 'Box', attributes: Object.fromEntries(sides) }];
  }
}
