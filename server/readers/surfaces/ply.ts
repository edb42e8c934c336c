import type { VariableInfo } from '../../../shared/protocol/catalog.ts';
import type { NumericArray } from '../../../shared/values.ts';
import type { Field } from '../../mesh/types.ts';
import { pointMesh, polyMesh } from '../dataset/cells.ts';
import { type Streamed, streamedOpener } from '../dataset/streamed.ts';
import { distinctVariables } from '../dataset/variable-names.ts';
import { type ArrayType, allocate, NUMBER_TYPES } from '../io/binary.ts';
import { type ByteSource, headText } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { type PlyElement, type PlyProperty, type PlyVisitor, readPlyHeader, readPlyRecords } from './ply-records.ts';
import { CellListBuilder, SURFACE_INFO } from './surface.ts';

export const PLY: Format = {
  name: 'PLY',
  extensions: ['.ply'],
  recognises: (head) => /^ply\s+(?:format|comment)\b/i.test(headText(head)),
  open: streamedOpener('PLY', scanPly),
};

function propertyOf(element: PlyElement | undefined, pattern: RegExp): PlyProperty | undefined {
  return element?.properties.find(({ name }) => pattern.test(name));
}

async function scanPly(source: ByteSource): Promise<Streamed> {
  const header = await readPlyHeader(source);
  const [vertex, face, strip, edge] = ['vertex', 'face', 'tristrips', 'edge'].map((kind) =>
    header.elements.find(({ name }) => name === kind),
  );
  const axes = [/^x$/i, /^y$/i, /^z$/i].map((name) => propertyOf(vertex, name));
  if (!vertex || !axes[0] || !axes[1]) throw new Error('it has no vertices with x and y');
  const corners = propertyOf(face ?? strip, /^vertex_ind(?:ex|ices)$/i);
  if ((face ?? strip) && !corners) throw new Error('its faces have no vertex_indices');
  const ends = corners ? [] : [propertyOf(edge, /^vertex1$/i), propertyOf(edge, /^vertex2$/i)];
  const scalars = (element?: PlyElement): PlyProperty[] =>
    element?.properties.filter((p) => !p.lengthType && !axes.includes(p)) ?? [];
  const variables = distinctVariables(
    [vertex, face].flatMap((element) =>
      scalars(element).map(
        ({ name }): VariableInfo => ({
          name,
          mesh: 'mesh',
          centering: element === vertex ? 'node' : 'zone',
          components: 1,
        }),
      ),
    ),
  );
  const read: Streamed['read'] = async (file, _, wanted) => {
    const precision: ArrayType<Float32Array | Float64Array> = axes[0]?.type === 'float32' ? Float32Array : Float64Array;
    const points = allocate(precision, 3 * vertex.count);
    const cells = new CellListBuilder();
    const fields = new Map<string, Field>();
    const columns = new Map<PlyProperty | undefined, NumericArray>();
    for (const { name, storedName, centering } of variables.filter((variable) => wanted.includes(variable.name))) {
      const element = centering === 'node' || !face ? vertex : face;
      const property = scalars(element).find((candidate) => candidate.name === (storedName ?? name));
      const values = allocate<NumericArray>(NUMBER_TYPES[property?.type ?? 'float64'].array, element.count);
      columns.set(property, values);
      fields.set(name, { centering, components: 1, values });
    }
    const visit: PlyVisitor = (property, record, values, length) => {
      const axis = axes.indexOf(property);
      const column = columns.get(property);
      if (axis >= 0) points[3 * record + axis] = values[0];
      else if (column) column[record] = values[0];
      else if (property === corners || ends.includes(property)) {
        for (let i = 0; i < length; i++) {
          // In a list of strips, -1 starts the next.
          if (!face && strip && values[i] === -1) cells.endCell();
          else cells.addNode(values[i]);
        }
        if (property !== ends[0] && values[length - 1] !== -1) cells.endCell();
      }
    };
    await readPlyRecords(file, header, visit);
    const kind = face ? 'polys' : strip ? 'strips' : 'lines';
    return { mesh: cells.count > 0 ? polyMesh(points, { [kind]: cells.finish() }) : pointMesh(points), fields };
  };
  return { info: { ...SURFACE_INFO, variables }, read };
}
