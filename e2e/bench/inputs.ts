import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { box } from '../../server/mesh/testing/boxes.ts';
import { writeVtkXml } from '../../server/writers/vtk-xml.ts';
import { writeGyroid } from './gyroid.ts';
import { input, peer } from './measure.ts';

export const gyroid = () => input('gyroid.vti', (path) => writeGyroid(path, [384, 384, 384]));
export const threeFields = (layers = 384) =>
  input(`fields-${layers}.vti`, (path) => writeGyroid(path, [384, 384, layers], ['f', 'g', 'h']));
export const tetrahedra = () => input('tetrahedra.vtu', (path) => peer.ask('write_tetrahedra', [path, 90]));
export const shuffledTetrahedra = () => input('shuffled.vtu', (path) => peer.ask('write_tetrahedra', [path, 70, true]));
export const hexahedra = () => input('hexahedra.vtu', (path) => peer.ask('write_hexahedra', [path, 130]));
export const asciiTetrahedra = () => input('ascii.vtk', (path) => peer.ask('write_tetrahedra', [path, 73]));
export const helix = () => input('helix.vti', (path) => peer.ask('write_helix', [path, 63]));

/** A row of so many sheets of 100 domains, each of 8^3 zones, with the zonal waves `f`. */
export const domains = (sheets: number) =>
  input(`domains-${sheets}.visit`, async (path) => {
    const shape = { zones: [80, 80, 8 * sheets], bounds: [0, 10, 0, 10, 0, sheets], domains: [10, 10, sheets] };
    const f = (x, y, z) => Math.sin(x) * Math.cos(y) + 0.5 * Math.sin(2 * Math.PI * z);
    const blocks = box({ ...(shape as object), zonal: { f } });
    const names = blocks.map(({ domain }) => join(`${path}.d`, `${domain}.vtr`));
    await mkdir(`${path}.d`, { recursive: true });
    for (const block of blocks) await writeVtkXml(names[block.domain], block);
    await writeFile(path, `!NBLOCKS ${blocks.length}\n${names.join('\n')}\n`);
  });

/** 500 steps that all name one file of 100^3 nodes. The engine reads each anew. */
export const steps = () =>
  input('steps.visit', async (path) => {
    await writeGyroid(`${path}.vti`, [100, 100, 100]);
    await writeFile(path, `${path}.vti\n`.repeat(500));
  });

export const SMALL_STEPS = 40;

/** A series of gyroids of 16^3 nodes, each in a file of its own. */
export const smallSeries = () =>
  input('small-series.visit', async (path) => {
    const names = Array.from({ length: SMALL_STEPS }, (_, step) => join(`${path}.d`, `${step}.vti`));
    await mkdir(`${path}.d`, { recursive: true });
    for (const [step, name] of names.entries()) await writeGyroid(name, [16, 16, 16], ['f', 'g', 'h'], 12 + step / 4);
    await writeFile(path, `${names.join('\n')}\n`);
  });
