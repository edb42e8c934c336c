import { open } from 'node:fs/promises';
import type { Vec3 } from '../../shared/values.ts';

/** Nodes per period. At 384 nodes a side, the level 0 has 4.2 million triangles. */
const PERIOD = 128;

/** Writes a raw .vti of float32 fields a plane at a time: the gyroid `f`, and any of the waves `g` and `h`. */
export async function writeGyroid(path: string, [nx, ny, nz]: Vec3, names = ['f'], period = PERIOD): Promise<void> {
  const [sin, cos] = [Math.sin, Math.cos].map((wave) =>
    new Float64Array(Math.max(nx, ny, nz)).map((_, at) => wave((2 * Math.PI * at) / period + 0.1)),
  );
  const formulas: Record<string, (i: number, j: number, k: number) => number> = {
    f: (i, j, k) => sin[i] * cos[j] + sin[j] * cos[k] + sin[k] * cos[i],
    g: (i, j, k) => sin[i] + cos[j] * sin[k],
    h: (i, j, k) => cos[i] * cos[k] + sin[j],
  };
  const bytes = nx * ny * nz * 4;
  const extent = `0 ${nx - 1} 0 ${ny - 1} 0 ${nz - 1}`;
  const arrays = names.map(
    (name, at) => `<DataArray type="Float32" Name="${name}" format="appended" offset="${at * (bytes + 8)}"/>`,
  );
  const file = await open(path, 'w');
  await file.write(`<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="1 1 1"><Piece Extent="${extent}">
<PointData Scalars="f">${arrays.join('')}</PointData></Piece></ImageData>
<AppendedData encoding="raw">_`);
  const plane = new Float32Array(nx * ny);
  for (const formula of names.map((name) => formulas[name])) {
    await file.write(new Uint8Array(BigUint64Array.of(BigInt(bytes)).buffer));
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) plane[j * nx + i] = formula(i, j, k);
      await file.write(new Uint8Array(plane.buffer));
    }
  }
  await file.write('\n</AppendedData></VTKFile>\n');
  await file.close();
}
