import type { PlotStatus } from './data/view-loader.ts';
import { describeMoment } from './paint/labels.ts';
import type { Picture } from './picture.ts';
import { quantityOf } from './plots/quantity.ts';

const count = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

/** What the picture would otherwise pass off as the current, whole result. */
export function noticesOf({ layers, annotation, images }: Picture, statuses: Record<string, PlotStatus>): string[] {
  const notices = layers.flatMap(({ loaded }) => {
    const { plot, order, drawing, stale, closeUp } = loaded;
    const name = `${plot.type} of ${quantityOf(order.request.pipeline)}`;
    const status = statuses[plot.id];
    if (stale) {
      const moment = describeMoment(loaded, annotation);
      return `${name} is an earlier result${moment && ` (${moment})`}`;
    }
    if (!drawing.summary) return status?.state === 'failed' ? `${name} is incomplete` : [];
    if (drawing.summary.reduced) {
      const refining = status?.state === 'shown' && status.refining;
      const rest = refining ? '; refining what is in view' : closeUp ? ' in this view' : '';
      return `${name} is reduced to ${count.format(drawing.summary.triangles)} triangles${rest}`;
    }
    return drawing.parts.length === 0 && !closeUp ? `${name} is empty` : [];
  });
  const blank = layers.length === 0 && Object.values(statuses).some(({ state }) => state === 'failed');
  return blank
    ? ['Nothing is drawn. The plot list gives the cause']
    : [...new Set([...notices, ...layers.flatMap(({ simplified }) => simplified ?? []), ...images.problems])];
}
