import { FarglassError } from '../../shared/errors.ts';
import { HEXAHEDRON, LINE, QUAD, SHAPES, TETRA, TRIANGLE, VERTEX } from '../mesh/cells/shapes.ts';
import { simplices } from '../mesh/cells/simplices.ts';
import { extractZones, withoutGhosts } from '../mesh/extract.ts';
import { gridOf, nodeCount, zoneCount } from '../mesh/grid.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { topologicalDimension } from '../mesh/measures/sizes.ts';
import { pointsOf } from '../mesh/points.ts';
import type { Block, Field, UnstructuredMesh } from '../mesh/types.ts';
import { type Chunks, type Content, columnsOf, componentOf, numberLines } from './content.ts';

const ELEMENTS: Record<number, string> = {
  [LINE]: 'FELINESEG',
  [TRIANGLE]: 'FETRIANGLE',
  [QUAD]: 'FEQUADRILATERAL',
  [TETRA]: 'FETETRAHEDRON',
  [HEXAHEDRON]: 'FEBRICK',
};

/** A Tecplot zone has one kind of element, so a mixed mesh is split into the simplest of its highest dimension. */
function ofOneKind(stored: Block): Block {
  const block = withoutGhosts(stored);
  if (block.mesh.kind !== 'unstructured') return block;
  const { cellTypes } = block.mesh;
  if (ELEMENTS[cellTypes[0]] && cellTypes.every((type) => type === cellTypes[0])) return block;
  const split = simplices(block);
  const [highest, types] = [topologicalDimension(split.mesh), (split.mesh as UnstructuredMesh).cellTypes];
  return extractZones(
    split,
    indicesWhere(types.length, (zone) => SHAPES[types[zone]]?.dimension === highest),
  );
}

function shapeOf({ mesh }: Block): string {
  if (mesh.kind !== 'unstructured')
    return gridOf(mesh)
      .nodes.map((count, axis) => `${'IJK'[axis]}=${count}`)
      .join(', ');
  const [type] = mesh.cellTypes;
  return type === VERTEX
    ? `I=${nodeCount(mesh)}`
    : `N=${nodeCount(mesh)}, E=${zoneCount(mesh)}, ZONETYPE=${ELEMENTS[type]}`;
}

/** As text, in one zone. */
export function* tecplot(content: Content): Chunks {
  const block = ofOneKind(content.block);
  const { mesh } = block;
  if (zoneCount(mesh) === 0) throw new FarglassError('Tecplot needs zones, and this plot has only ghosts.');
  const onPoints = mesh.kind === 'unstructured' && mesh.cellTypes[0] === VERTEX;
  const points = pointsOf(mesh);
  const axes = [...'XYZ'].slice(0, Math.max(2, content.dimensions.shown));
  const columns = [
    ...axes.map((name, axis) => ({ name, values: componentOf(points, 3, axis), zonal: false })),
    ...content.fields.flatMap(([fieldName]) => {
      const field = block.fields.get(fieldName) as Field;
      const zonal = field.centering === 'zone' && !onPoints;
      return columnsOf([fieldName, field]).map(([name, values]) => ({ name, values, zonal }));
    }),
  ];
  const zonal = columns.flatMap((column, at) => (column.zonal ? [at + 1] : []));
  const settings = [
    'T="DOMAIN 0"',
    shapeOf(block),
    'DATAPACKING=BLOCK',
    ...(zonal.length > 0 ? [`VARLOCATION=([${zonal}]=CELLCENTERED)`] : []),
  ];
  yield `TITLE = "Farglass export"\nVARIABLES = ${columns.map(({ name }) => `"${name.replaceAll('"', "'")}"`).join(', ')}\n`;
  yield `ZONE ${settings.join(', ')}\n`;
  for (const { values } of columns) yield* numberLines(values, 9);
  if (mesh.kind !== 'unstructured' || onPoints) return;
  yield* numberLines(
    mesh.connectivity.map((node) => node + 1),
    mesh.offsets[1],
  );
}
