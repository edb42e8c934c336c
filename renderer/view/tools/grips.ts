import type { Attributes } from '../../../shared/definitions/fields.ts';
import type { Command } from '../../../shared/scene/commands.ts';
import type { View } from '../../../shared/scene/document.ts';
import type { Rect, Size, Vec2 } from '../math.ts';

/** A legend or an annotation object as it was painted, by which it can be dragged. */
export type Grip = { box: Rect; position: number[] } & (
  | { kind: 'texts' | 'timeSliders' | 'images'; index: number }
  /** `kept` holds it at its size once it has left the column. */
  | { plotId: string; kept: Attributes }
);

/** The topmost. One that covers most of the view would leave nowhere to move the camera by. */
export const gripAt = (grips: Grip[], [across, down]: Vec2, size: Size): Grip | undefined =>
  grips.findLast(
    ({ box: { x, y, width, height } }) =>
      across >= x &&
      across <= x + width &&
      down >= y &&
      down <= y + height &&
      width * height < (size.width * size.height) / 2,
  );

export function movingGrip(grip: Grip, [right, down]: Vec2, size: Size, { id, annotation }: View): Command {
  const [x, y] = grip.position;
  const position = [x + right / size.width, y - down / size.height].map((share) => Number(share.toFixed(3)));
  if ('plotId' in grip)
    return { type: 'updatePlot', plotId: grip.plotId, legend: { ...grip.kept, managePosition: false, position } };
  const moved = (annotation[grip.kind] as Attributes[]).map((one, i) =>
    i === grip.index ? { ...one, position } : one,
  );
  return { type: 'updateView', viewId: id, annotation: { [grip.kind]: moved } };
}
