import type { mat4 } from 'gl-matrix';
import type { UserTables } from '../../../shared/color/tables.ts';
import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Curve } from '../../../shared/definitions/plots/curve.ts';
import type { Label } from '../../../shared/definitions/plots/label.ts';
import type { LegendAttributes } from '../../../shared/definitions/views/legend.ts';
import type { Range, Rgba } from '../../../shared/values.ts';
import type { Drawing, Grid, Labels, Mesh } from '../geometry/parts.ts';
import type { ColorScale } from './color-scale.ts';
import type { Memo } from './memo.ts';

export interface Material {
  /** Used where there is no scale, or the mesh has no values. */
  color: Rgba;
  scale?: ColorScale;
  opacity: number;
  /** The values of the `opacity` channel at which the mesh is clear, and fully `opacity`. */
  opacityRange?: Range;
  lit: boolean;
  /** In layout pixels. */
  lineWidth: number;
  pointSize: number;
  roundPoints: boolean;
}

export interface Item {
  mesh: Mesh;
  material: Material;
  /** Places a mesh that is not lit, and is not yet where it belongs. */
  toWorld?: mat4;
}

export interface Cloud {
  grid: Grid;
  scale: ColorScale;
  /** How many times light meets an entry's alpha along the grid's diagonal. */
  density: number;
  samplesPerRay: number;
  /** Ambient, diffuse, specular, shininess; absent when unlit. */
  lighting?: number[];
}

export interface Series {
  name: string;
  /** With one more `x` than `y`, the x values are the edges of bars. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  color: Rgba;
  /** 0 for none. */
  lineWidth: number;
  marks?: { symbol: (typeof Curve.fields.symbol)['default']; size: number; stride: number };
  fill?: { from: Rgba; to: Rgba; vertical: boolean };
  inLegend: boolean;
}

export interface PlotLabels {
  parts: Labels[];
  settings: AttributesOf<typeof Label.fields>;
  textOf(part: Labels, index: number): string;
}

export type Legend = { title: string; settings?: Partial<LegendAttributes> } & (
  | { scale: ColorScale; dataRange: Range | null }
  /** `numbered` says that the names are numbers. */
  | { entries: { name: string; color: Rgba }[]; numbered?: boolean }
);

/** What one plot adds to the picture. */
export interface Layer {
  items?: Item[];
  clouds?: Cloud[];
  series?: Series[];
  labels?: PlotLabels;
  legend?: Legend;
  simplified?: string;
}

export interface Palette {
  background: Rgba;
  foreground: Rgba;
}

export const isBright = ([red, green, blue]: Rgba): boolean => 0.3 * red + 0.59 * green + 0.11 * blue > 128;

/** Of a Line2D or a Line3D. */
export function strokeColor(
  line: { useForegroundForLineColor: boolean; color: Rgba; opacity: number },
  { foreground }: Palette,
): Rgba {
  const [red, green, blue] = line.useForegroundForLineColor ? foreground : line.color;
  return [red, green, blue, Math.round((line.color[3] * line.opacity) / 255)];
}

export interface LayerContext {
  drawing: Drawing;
  variable: string;
  /** Among the plots of the view. */
  index: number;
  tables: UserTables;
  palette: Palette;
  /** Whether some plot in the view draws coloured faces. */
  hasSurfaces: boolean;
  memo: Memo;
  /** Tells the user that something is drawn more simply than was asked, such as `tubes as lines`. */
  simplify(how: string): void;
}

/** The triangles that one plot may build on the client, for tubes or for solid points. */
export const MOST_BUILT_TRIANGLES = 4_000_000;

export const PLAIN: Material = {
  color: [128, 128, 128, 255],
  opacity: 1,
  lit: true,
  lineWidth: 1,
  pointSize: 2,
  roundPoints: false,
};

export function titleOf({ variable, drawing }: LayerContext): string {
  return drawing.summary?.units ? `${variable} (${drawing.summary.units})` : variable;
}
