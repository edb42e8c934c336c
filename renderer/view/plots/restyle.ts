import type { LegendAttributes } from '../../../shared/definitions/views/legend.ts';
import type { RenderingAttributes } from '../../../shared/definitions/views/rendering.ts';
import type { PlotNode } from '../../../shared/scene/document.ts';
import { edgesOf, verticesOf } from '../geometry/lines.ts';
import type { Item, Layer } from './layer.ts';
import type { Memo } from './memo.ts';

/** A curve leaves the chart's key for a legend of its own once the user places or styles it. */
export function withLegendSettings(layer: Layer, plot: PlotNode): Layer {
  const { active: _active, ...settings } = (plot.legend ?? {}) as Partial<LegendAttributes>;
  if (Object.keys(settings).length === 0) return layer;
  const { legend, series = [] } = layer;
  if (legend) return { ...layer, legend: { ...legend, settings, numbered: plot.type === 'Contour' } };
  const entries = series.filter(({ inLegend }) => inLegend).map(({ name, color }) => ({ name, color }));
  if (entries.length === 0) return layer;
  return {
    ...layer,
    series: series.map((one) => ({ ...one, inLegend: false })),
    legend: { title: '', entries, settings },
  };
}

/** Turns the layer's surfaces into their edges or vertices, if the view is drawn so. */
export function represented(layer: Layer, how: RenderingAttributes['geometryRepresentation'], memo: Memo): Layer {
  if (how === 'Surfaces') return layer;
  const bare = (item: Item): Item => {
    const { mesh } = item;
    if (mesh.primitive !== 'triangles') return item;
    return { ...item, mesh: memo.get(mesh, [how], () => (how === 'Points' ? verticesOf(mesh) : edgesOf(mesh, 'all'))) };
  };
  return { ...layer, items: layer.items?.filter(({ mesh }) => !mesh.backdrop).map(bare) };
}
