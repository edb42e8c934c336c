import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../write-atomically.ts';
import { gasAt, INNER_RADIUS, OUTER_RADIUS, PERIOD, scaleHeight } from './disc-model.ts';

/** The domains are sectors. Zone counts are per domain. */
export const SAMPLE = { steps: 12, domains: 8, radialZones: 40, angularZones: 20, verticalZones: 6 };
export const HALF_THICKNESS_IN_SCALE_HEIGHTS = 1.6;

/** Writes the accretion disc into a folder unless it is there, and returns the path of its index. */
export async function writeSample(folder: string): Promise<string> {
  const index = join(folder, 'disc.pvd');
  const entries: string[] = [];
  await mkdir(join(folder, 'disc'), { recursive: true });
  const complete = existsSync(index);
  for (let step = 0; step < SAMPLE.steps; step++) {
    const time = Number(((PERIOD * step) / SAMPLE.steps).toFixed(2));
    for (let domain = 0; domain < SAMPLE.domains; domain++) {
      const name = `disc/sector${domain}_${String(step).padStart(4, '0')}.vts`;
      entries.push(`    <DataSet timestep="${time}" part="${domain}" file="${name}"/>`);
      if (!complete || !existsSync(join(folder, name))) await writeFile(join(folder, name), sectorFile(domain, time));
    }
  }
  // The index comes last, so that its presence means that every file was written.
  const lines = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="0.1">', '  <Collection>', ...entries];
  if (!complete) await writeAtomically(index, [...lines, '  </Collection>', '</VTKFile>', ''].join('\n'));
  return index;
}

function place(domain: number, i: number, j: number, k: number): [radius: number, angle: number, height: number] {
  const { domains, radialZones, angularZones, verticalZones } = SAMPLE;
  const radius = INNER_RADIUS * (OUTER_RADIUS / INNER_RADIUS) ** (i / radialZones);
  // The last sector must end on exactly the numbers that the first begins with.
  const turn = ((domain * angularZones + j) % (domains * angularZones)) / (domains * angularZones);
  const height = HALF_THICKNESS_IN_SCALE_HEIGHTS * scaleHeight(radius) * ((2 * k) / verticalZones - 1);
  return [radius, 2 * Math.PI * turn, height];
}

function sectorFile(domain: number, time: number): Buffer {
  const { radialZones, angularZones, verticalZones } = SAMPLE;
  const [points, density, temperature, velocity, pressure]: number[][] = [[], [], [], [], []];
  for (let k = 0; k <= verticalZones; k++) {
    for (let j = 0; j <= angularZones; j++) {
      for (let i = 0; i <= radialZones; i++) {
        const [radius, angle, height] = place(domain, i, j, k);
        const gas = gasAt(radius, angle, height, time);
        points.push(radius * Math.cos(angle), radius * Math.sin(angle), height);
        density.push(gas.density);
        temperature.push(gas.temperature);
        velocity.push(...gas.velocity);
        if (i === radialZones || j === angularZones || k === verticalZones) continue;
        const centre = gasAt(...place(domain, i + 0.5, j + 0.5, k + 0.5), time);
        pressure.push(centre.density * centre.temperature);
      }
    }
  }
  const blocks: Buffer[] = [];
  const array = (name: string, components: number, values: number[]): string => {
    const offset = blocks.reduce((total, block) => total + block.length, 0);
    blocks.push(Buffer.from(Uint32Array.of(4 * values.length).buffer), Buffer.from(new Float32Array(values).buffer));
    return `<DataArray type="Float32" Name="${name}" NumberOfComponents="${components}" format="appended" offset="${offset}"/>`;
  };
  const extent = `0 ${radialZones} 0 ${angularZones} 0 ${verticalZones}`;
  const header = [
    '<?xml version="1.0"?>',
    '<VTKFile type="StructuredGrid" version="0.1" byte_order="LittleEndian">',
    `<StructuredGrid WholeExtent="${extent}"><Piece Extent="${extent}">`,
    '<PointData>',
    array('density', 1, density),
    array('temperature', 1, temperature),
    array('velocity', 3, velocity),
    '</PointData>',
    `<CellData>${array('pressure', 1, pressure)}</CellData>`,
    `<Points>${array('Points', 3, points)}</Points>`,
    '</Piece></StructuredGrid>',
    '<AppendedData encoding="raw">_',
  ];
  return Buffer.concat([Buffer.from(header.join('\n')), ...blocks, Buffer.from('\n</AppendedData>\n</VTKFile>\n')]);
}
