import type { AttributesOf } from '../../../shared/definitions/fields.ts';
import type { Label } from '../../../shared/definitions/plots/label.ts';
import { printf } from '../../../shared/printf.ts';
import { type Labels, partsOf } from '../geometry/parts.ts';
import type { Layer, LayerContext } from './layer.ts';

export function labelLayer(settings: AttributesOf<typeof Label.fields>, { drawing }: LayerContext): Layer {
  const textOf = ({ shows, components, values }: Labels, index: number): string => {
    if (shows === 'categories') return drawing.summary?.categories?.[values[index]] ?? '';
    if (shows !== 'values') return String(values[index]);
    const own = values.subarray(index * components, (index + 1) * components);
    const texts = Array.from(own, (value) => printf(settings.formatTemplate, value));
    return components === 1 ? texts[0] : `<${texts.join(', ')}>`;
  };
  return { labels: { parts: partsOf(drawing, 'labels'), settings, textOf } };
}
