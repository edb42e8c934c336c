import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A box of 4 by 2 by 1, cut along x into four domains of 4 x 8 x 4 zones. At step s, at time s / 2, the nodal `ramp`
 * is x + 10 s, and the zonal `stripe` is the domain's number.
 */
export const SLAB = { zones: 512, volume: 8, steps: 3 };

export function slabPart(domain: number, step: number): string {
  const ramp = Array.from({ length: 5 * 9 * 5 }, (_, node) => domain + (node % 5) / 4 + 10 * step);
  const array = (name: string, values: number[]): string =>
    `<DataArray type="Float64" Name="${name}" format="ascii">${values.join(' ')}</DataArray>`;
  return `<VTKFile type="ImageData" version="0.1" byte_order="LittleEndian">
<ImageData WholeExtent="0 4 0 8 0 4" Origin="${domain} 0 0" Spacing="0.25 0.25 0.25"><Piece Extent="0 4 0 8 0 4">
<PointData>${array('ramp', ramp)}</PointData>
<CellData>${array('stripe', Array(128).fill(domain))}</CellData>
</Piece></ImageData></VTKFile>`;
}

/** Returns the path of the index. */
export function writeSlab(folder: string, name = 'slab.pvd'): string {
  mkdirSync(join(folder, 'parts'), { recursive: true });
  const entries: string[] = [];
  for (let step = 0; step < SLAB.steps; step++) {
    for (let domain = 0; domain < 4; domain++) {
      const file = `parts/part${domain}_${step}.vti`;
      writeFileSync(join(folder, file), slabPart(domain, step));
      entries.push(`<DataSet timestep="${step / 2}" part="${domain}" file="${file}"/>`);
    }
  }
  writeFileSync(
    join(folder, name),
    `<VTKFile type="Collection"><Collection>${entries.join('\n')}</Collection></VTKFile>`,
  );
  return join(folder, name);
}
