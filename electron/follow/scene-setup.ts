import { FarglassError } from '../../shared/errors.ts';
import type { SourceAddress } from '../../shared/protocol/app.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import type { Scene, Source } from '../../shared/scene/document.ts';
import { positionOf, sliderOf } from '../../shared/scene/time.ts';
import type { Setup, Shot } from './cycle-images.ts';
import type { QueuedStep } from './step-queue.ts';

export interface ImageChoices {
  /** A pattern for `imageName`. */
  name: string;
  size: ImageSize;
}

let revisions = 0;

/** With a revision that no scene has, since the page may hold a drawing of the step from before it was rewritten. */
export const sourceAt = ({ host, path, info }: QueuedStep, id: string): Source => ({
  id,
  host,
  path,
  info,
  revision: --revisions,
});

/** The plotted source that the watched one stands for: itself, or else the first that changes with time. */
export function standIn({ sources, plots }: Scene, { host, path }: SourceAddress): Source {
  const plotted = sources.filter(({ id }) => plots.some(({ sourceId }) => sourceId === id));
  const found =
    plotted.find((source) => source.host === host && source.path === path) ??
    plotted.find(({ info }) => info.timeSteps > 1 || info.live) ??
    plotted.at(0);
  if (!found) throw new FarglassError('There is no plot to save images of.');
  return found;
}

/** Of each view that shows the source. The first has the name as it is, and the others end in their number. */
export function viewShots(
  scene: Scene,
  sourceId: string,
  { name, size }: ImageChoices,
  prepare: (viewId: string) => Promise<Scene>,
): Shot[] {
  const views = scene.views.filter(({ id }) =>
    scene.plots.some((plot) => plot.visible && plot.viewId === id && plot.sourceId === sourceId),
  );
  if (views.length === 0) throw new FarglassError('No view shows a plot of this source.');
  return views.map(({ id }, i) => ({
    name: i === 0 ? name : `${name.replace(/\.png$/i, '')}_view${i + 1}`,
    size,
    prepare: async () => ({ scene: await prepare(id), viewId: id }),
  }));
}

/** A scene as it is, at each step of the watched source. */
export function sceneSetup(saved: Scene, images: ImageChoices): Setup {
  return async (step) => {
    const { id } = standIn(saved, step);
    const grown = { ...saved, sources: saved.sources.map((other) => (other.id === id ? sourceAt(step, id) : other)) };
    const views = grown.views.map((view) => ({
      ...view,
      state: positionOf(step.info, step.state, sliderOf(grown, view.id)),
    }));
    return viewShots(grown, id, images, async () => ({ ...grown, views }));
  };
}
