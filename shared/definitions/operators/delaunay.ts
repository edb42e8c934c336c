import type { Definition } from '../definition.ts';
import { choice } from '../fields.ts';

const fields = {
  dimension: choice(['Automatic', 'Triangulation', 'Tetrahedralization'], 'Automatic', {
    label: 'Make',
    help: 'Points in space become tetrahedra, whose outside is their convex hull. A triangulation is made in x and y.',
  }),
};

export const Delaunay: Definition<typeof fields> = {
  name: 'Delaunay',
  summary: "Joins a mesh's points into triangles or tetrahedra.",
  fields,
};
