import { open } from 'node:fs/promises';

/** A prime that divides no count of cells here, so that stepping by it visits each cube once. */
const STRIDE = 1_000_003;

/**
 * Writes a raw .vtu of the unit cube as 6 side^3 tetrahedra, with the nodal `f` = x + 2y + 4z. With `scattered`,
 * each cube of six is far from the one before.
 */
export async function writeTetrahedra(path: string, side: number, scattered = false): Promise<void> {
  const [cubes, row] = [side ** 3, side + 1];
  const steps = [1, row, row * row];
  const corners = steps.flatMap((a) => steps.filter((b) => b !== a).flatMap((b) => [0, a, a + b, 1 + row + row * row]));
  const points = new Float32Array(3 * row ** 3).map((_, at) => (Math.floor(at / 3 / steps[at % 3]) % row) / side);
  const f = new Float64Array(row ** 3).map(
    (_, node) => points[3 * node] + 2 * points[3 * node + 1] + 4 * points[3 * node + 2],
  );
  const connectivity = new Int32Array(24 * cubes);
  for (let turn = 0; turn < cubes; turn++) {
    const cube = scattered ? (turn * STRIDE) % cubes : turn;
    const first = (cube % side) + row * (Math.floor(cube / side) % side) + row * row * Math.floor(cube / side / side);
    for (let at = 0; at < 24; at++) connectivity[24 * turn + at] = first + corners[at];
  }
  const offsets = new Int32Array(6 * cubes);
  for (let cell = 0; cell < offsets.length; cell++) offsets[cell] = 4 * cell + 4;
  const arrays = { f, points, connectivity, offsets, types: new Uint8Array(6 * cubes).fill(10) };
  let offset = 0;
  const [values, xyz, ...cells] = Object.entries(arrays).map(([name, array]) => {
    const type = array.constructor.name.replace('Array', '').replace('Uint', 'UInt');
    const width = name === 'points' ? 3 : 1;
    const element = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${width}" format="appended" offset="${offset}"/>`;
    offset += 8 + array.byteLength;
    return element;
  });
  const file = await open(path, 'w');
  await file.write(`<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid><Piece NumberOfPoints="${row ** 3}" NumberOfCells="${6 * cubes}">
<PointData>${values}</PointData><Points>${xyz}</Points><Cells>${cells.join('')}</Cells></Piece></UnstructuredGrid>
<AppendedData encoding="raw">_`);
  for (const { buffer, byteLength } of Object.values(arrays)) {
    await file.write(new Uint8Array(BigUint64Array.of(BigInt(byteLength)).buffer));
    await file.writeFile(new Uint8Array(buffer));
  }
  await file.write('\n</AppendedData></VTKFile>\n');
  await file.close();
}
