import {
  type Attributes,
  type AttributesOf,
  bool,
  double,
  doubleVector,
  type FieldOptions,
  intVector,
  string,
} from '../fields.ts';

/* The fields of IntegralCurve for rings of seeds and the tracer particles nearest to them. VisIt has none of these. */

const isTracers = (a: Attributes): boolean => a.sourceType === 'Tracers';
const hasRings = (a: Attributes): boolean => a.sourceType === 'Rings' || isTracers(a);
const follows = (a: Attributes): boolean => (a.ringHorizons as number[]).length > 0;

const ring = (label: string, help: string, also = (_: Attributes): boolean => true): FieldOptions => ({
  label,
  help,
  group: 'Seeds',
  shownWhen: (a) => hasRings(a) && also(a),
});

export const RING_FIELDS = {
  ringHorizons: intVector([], ring('Follow horizons', 'Their numbers, from 1. Each has the rings while it exists.')),
  horizonSource: string(
    '',
    ring('Horizons from', "A run or a file, from the source's folder. If empty, the source's own run.", follows),
  ),
  ringCenter: doubleVector(
    [0, 0, 0],
    ring('Centres', 'x, y and z of each. Each has all the rings.', (a) => !follows(a)),
  ),
  ringAxis: doubleVector([0, 0, 1], ring('Axes', 'One, or one for each centre. A horizon that spins has its own.')),
  ringRadius: doubleVector([1], ring('Radii', 'One for each ring.')),
  ringHeight: doubleVector([1], ring('Heights', 'Along the axis: one, or one for each ring.')),
  ringCount: intVector([8], ring('Seeds per ring', 'One, or one for each ring.')),
  ringOffset: doubleVector([0], ring('Offsets', 'The angle of the first seed in radians: one, or one for each ring.')),
  ringMirror: bool(true, ring('Mirror', 'Each ring also at the opposite height.')),
  tracerSource: string(
    '',
    ring('Particles from', "A file or series, from the source's folder. If empty, the run's particle file.", isTracers),
  ),
  tracerTime: double(0, ring('Chosen at time', 'When the particles nearest to the rings are chosen.', isTracers)),
};

export function ringProblem(attributes: Attributes): string | undefined {
  if (attributes.integrationDirection === 'Outward' && attributes.sourceType !== 'Rings')
    return 'Only rings have a centre to lead outward from; choose another direction.';
  if (!hasRings(attributes)) return undefined;
  const a = attributes as AttributesOf<typeof RING_FIELDS>;
  const lengths = [a.ringRadius, a.ringHeight, a.ringCount, a.ringOffset].map(({ length }) => length);
  if (lengths.some((length) => length !== 1 && length !== Math.max(1, ...lengths)))
    return 'The radii, heights, counts and offsets each need one entry, or one for each ring.';
  if (a.ringCount.some((count) => count < 1)) return 'A ring needs at least one seed.';
  const bodies = follows(a) ? a.ringHorizons.length : a.ringCenter.length / 3;
  if (bodies === 0 || !Number.isInteger(bodies)) return 'The rings need x, y and z for each centre.';
  if (![3, 3 * bodies].includes(a.ringAxis.length)) return 'The rings need x, y and z for one axis, or for each.';
  const isZero = (_: number, at: number): boolean => at % 3 === 0 && !a.ringAxis.slice(at, at + 3).some(Boolean);
  return a.ringAxis.some(isZero) ? "The rings' axis must not be zero." : undefined;
}

/** Rings start out leading away from their centre, which no other seeds can. */
export function directionForSource({ sourceType, integrationDirection }: Attributes): Attributes | undefined {
  if (sourceType === 'Rings') return { integrationDirection: 'Outward' };
  return integrationDirection === 'Outward' ? { integrationDirection: 'Both' } : undefined;
}
