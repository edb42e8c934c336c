import { unionOf } from '../../shared/bounds.ts';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { plotDefinition } from '../../shared/definitions/registry.ts';
import { Annotation, type AnnotationAttributes } from '../../shared/definitions/views/annotation.ts';
import { Rendering, type RenderingAttributes } from '../../shared/definitions/views/rendering.ts';
import { type Failure, FarglassError, toFailure } from '../../shared/errors.ts';
import type { Mark, Scene, View } from '../../shared/scene/document.ts';
import { marksOf } from '../../shared/scene/marks.ts';
import type { Bounds, Rgba } from '../../shared/values.ts';
import type { Loaded } from './data/view-loader.ts';
import { partsOf } from './geometry/parts.ts';
import { curveLayer, histogramLayer } from './plots/charts.ts';
import { actualBounds } from './plots/color-scale.ts';
import { labelLayer } from './plots/label.ts';
import { isBright, type Layer, type LayerContext, type Palette } from './plots/layer.ts';
import type { Memo } from './plots/memo.ts';
import { meshLayer } from './plots/mesh.ts';
import { pseudocolorLayer } from './plots/pseudocolor.ts';
import { quantityOf } from './plots/quantity.ts';
import { represented, withLegendSettings } from './plots/restyle.ts';
import { setsLayer } from './plots/sets.ts';
import { vectorLayer } from './plots/vector.ts';
import { volumeLayer } from './plots/volume.ts';

export type Theme = 'light' | 'dark';

/** The files that a view's annotation shows. */
export interface Images {
  byPath: Map<string, ImageBitmap>;
  /** One for each file that could not be read. */
  problems: string[];
}

export const NO_IMAGES: Images = { byPath: new Map(), problems: [] };

/** Everything in a view but its camera and size. */
export interface Picture {
  /** The highest among the plots; 1 is a chart. */
  dimension: 1 | 2 | 3;
  layers: (Layer & { loaded: Loaded })[];
  /** Of the plots that are not charts. */
  bounds: Bounds | null;
  annotation: AnnotationAttributes;
  rendering: RenderingAttributes;
  marks: Mark[];
  images: Images;
  palette: Palette;
  /** By plot id, for the plots whose settings do not suit their data. */
  failures: Record<string, Failure>;
}

const LAYERS: Record<string, (attributes: never, context: LayerContext) => Layer> = {
  Pseudocolor: pseudocolorLayer,
  Mesh: meshLayer,
  Contour: setsLayer,
  Vector: vectorLayer,
  Volume: volumeLayer,
  Curve: curveLayer,
  Histogram: histogramLayer,
  FilledBoundary: setsLayer,
  Subset: setsLayer,
  Boundary: setsLayer,
  Label: labelLayer,
};

const PALETTES: Record<Theme, Palette> = {
  light: { background: [255, 255, 255, 255], foreground: [27, 35, 48, 255] },
  dark: { background: [16, 18, 23, 255], foreground: [223, 227, 234, 255] },
};

/** Colours that the annotation leaves out follow the theme, or contrast with a chosen background. */
export function paletteOf(stored: Attributes, theme: Theme): Palette {
  const chosen = (
    stored.backgroundMode === 'Gradient' ? (stored.gradientColor2 ?? [0, 0, 0, 255]) : stored.backgroundColor
  ) as Rgba | undefined;
  const background = chosen ?? PALETTES[theme].background;
  return {
    background,
    foreground: (stored.foregroundColor as Rgba) ?? PALETTES[isBright(background) ? 'light' : 'dark'].foreground,
  };
}

export const annotationOf = (stored: Attributes): AnnotationAttributes =>
  completeAttributes(Annotation, stored) as AnnotationAttributes;

export const renderingOf = ({ rendering = {} }: View): RenderingAttributes =>
  completeAttributes(Rendering, rendering) as RenderingAttributes;

export function composePicture(
  scene: Scene,
  view: View,
  plots: Loaded[],
  theme: Theme,
  memo: Memo,
  images = NO_IMAGES,
): Picture {
  const rendering = renderingOf(view);
  const palette = paletteOf(view.annotation, theme);
  const hasSurfaces = plots.some(({ drawing }) =>
    partsOf(drawing, 'mesh').some((mesh) => mesh.primitive === 'triangles' && !mesh.backdrop),
  );
  const failures: Picture['failures'] = {};
  const layers = plots.flatMap((loaded, index) => {
    const { plot, drawing, order } = loaded;
    const variable = quantityOf(order.request.pipeline);
    try {
      const problem = plotDefinition(plot.type).problem?.(plot.attributes);
      if (problem) throw new FarglassError(problem);
      let simplified: string | undefined;
      const simplify = (how: string): void => {
        simplified = `${plot.type} of ${variable} is too large to draw as asked, and has ${how}`;
      };
      const context = { simplify, drawing, variable, index, tables: scene.colorTables, palette, hasSurfaces, memo };
      // Any other plot is a plugin's.
      const layer = (LAYERS[plot.type] ?? pseudocolorLayer)(plot.attributes as never, context);
      const styled = represented(withLegendSettings(layer, plot), rendering.geometryRepresentation, memo);
      return [{ ...styled, loaded, simplified }];
    } catch (error) {
      failures[plot.id] = toFailure(error);
      return [];
    }
  });
  memo.sweep();
  // Arrows reach beyond their samples, which may be all in one spot.
  const boundsOf = (loaded: Loaded): Bounds | null => {
    const arrows = loaded.plot.type === 'Vector' ? layers.find((layer) => layer.loaded === loaded)?.items : undefined;
    return unionOf(arrows?.map(({ mesh }) => mesh.bounds) ?? []) ?? actualBounds(loaded.drawing);
  };
  const spatial = plots.filter(({ drawing }) => drawing.dimension > 1);
  return {
    dimension: (plots.length > 0 ? Math.max(...plots.map(({ drawing }) => drawing.dimension)) : 3) as 1 | 2 | 3,
    layers,
    bounds: unionOf(spatial.map(boundsOf)),
    annotation: annotationOf(view.annotation),
    rendering,
    marks: plots.flatMap(({ plot }) => marksOf(scene, plot)),
    images,
    palette,
    failures,
  };
}

export const trianglesOf = (plots: Loaded[]): number =>
  plots.reduce((sum, { drawing }) => sum + (drawing.summary?.triangles ?? 0), 0);

/** Also of glyphs and tubes, which reach beyond the data. */
export const drawnBounds = ({ layers, bounds }: Picture): Bounds | null =>
  unionOf([bounds, ...layers.flatMap(({ items = [] }) => items.map(({ mesh }) => mesh.bounds))]);
