import type { Attributes } from '../../shared/definitions/fields.ts';
import type { Bounds } from '../../shared/values.ts';

/** Where a new operator starts: in the data, since VisIt's unit box at the origin often misses it altogether. */
export function fittedAttributes(operatorType: string, bounds: Bounds): Attributes {
  const size = Math.max(...[0, 2, 4].map((axis) => bounds[axis + 1] - bounds[axis]));
  if (!(size > 0 && Number.isFinite(size))) return {};
  const exponent = Math.floor(Math.log10(size)) - 2;
  /** To about a hundredth of the data's size, so that the form shows short numbers. */
  const tidy = (value: number, round = Math.round): number =>
    Number(`${round(value / 10 ** exponent)}e${exponent}`) + 0;
  const [minx, miny, minz] = [0, 2, 4].map((side) => tidy(bounds[side], Math.floor));
  const [maxx, maxy, maxz] = [1, 3, 5].map((side) => tidy(bounds[side], Math.ceil));
  const center = [0, 2, 4].map((axis) => tidy((bounds[axis] + bounds[axis + 1]) / 2));
  const [x, y, z] = center;
  const radius = tidy(size / 4);
  const axis = { point1: [minx, y, z], point2: [maxx, y, z] };
  const starts: Record<string, Attributes> = {
    Box: { minx, maxx: x, miny, maxy, minz, maxz },
    Clip: { plane1Origin: center, plane2Origin: center, plane3Origin: center, center, radius },
    Cylinder: { ...axis, radius },
    Lineout: axis,
    Slice: { originPoint: center },
    ThreeSlice: { x, y, z },
  };
  return starts[operatorType] ?? {};
}
