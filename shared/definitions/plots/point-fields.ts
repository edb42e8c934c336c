import { bool, choice, double, int, variable } from '../fields.ts';

const group = 'Points and lines';

/** How the plots that can show a point mesh draw its points. */
export const pointFields = {
  pointSize: double(0.05, { effect: 'none' }),
  pointType: choice(
    ['Box', 'Axis', 'Icosahedron', 'Octahedron', 'Tetrahedron', 'SphereGeometry', 'Point', 'Sphere'],
    'Point',
    { effect: 'none' },
  ),
  pointSizeVarEnabled: bool(false, { effect: 'none' }),
  pointSizeVar: variable('default', 'scalar', { effect: 'none' }),
  pointSizePixels: int(2, { label: 'Point size (pixels)', group, effect: 'view', min: 1, max: 100 }),
};
