import { closeSync, openSync, writeSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openDatabase } from './open.ts';
import { scratch } from './testing/read.ts';
import { image } from './testing/samples.ts';

const { write } = scratch();
const PLANE = 1000 * 1000;
const PLANES = 2500;
const BYTES = 4 * PLANE * PLANES;
const EXTENT = `0 999 0 999 0 ${PLANES - 1}`;

/** A file with a hole of `gap` bytes between its two ends, which takes no room on disk. */
function sparse(name: string, start: string | Buffer, gap: number, end: string | Buffer): string {
  const path = write(name, start);
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.from(end), 0, end.length, start.length + gap);
  closeSync(file);
  return path;
}

const last = Buffer.from(Float32Array.of(7).buffer);
const size = Buffer.from(BigUint64Array.of(BigInt(BYTES)).buffer);
const root = 'header_type="UInt64"';

const FILES: Record<string, () => string> = {
  'appended XML': () => {
    const xml = image(EXTENT, 'type="Float32" format="appended" offset="0"', {
      root,
      after: '<AppendedData encoding="raw">_',
    });
    return sparse('big.vti', Buffer.concat([Buffer.from(xml), size]), BYTES - 4, last);
  },
  'inline XML': () => {
    const [before, after] = image(EXTENT, 'type="Float32" format="binary"', { root, body: '|' }).split('|');
    const tail = Buffer.concat([Buffer.alloc(12 * PLANE + (BYTES % 3) - 4), last]);
    return sparse(
      'inline.vti',
      before + size.toString('base64') + 'A'.repeat(2000),
      ((BYTES - tail.length) / 3) * 4 - 2000,
      tail.toString('base64') + after,
    );
  },
  'legacy binary': () => {
    const header = `# vtk DataFile Version 3.0\nbig\nBINARY\nDATASET STRUCTURED_POINTS\nDIMENSIONS 1000 1000 ${PLANES}\nPOINT_DATA ${BYTES / 4}\nSCALARS v float\nLOOKUP_TABLE default\n`;
    return sparse('big.vtk', header, BYTES - 4, Buffer.from(last).reverse());
  },
  BOV: () => {
    sparse('big.raw', '', BYTES - 4, last);
    return write('big.bov', `DATA_FILE: big.raw\nDATA_SIZE: 1000 1000 ${PLANES}\nVARIABLE: v\n`);
  },
};

it.each(Object.keys(FILES))('opens 10 GB of %s from its headers and reads the last slab', async (format) => {
  const step = await (await openDatabase(FILES[format]())).step(0);
  expect(step.headerBytes ?? 0).toBeLessThan(200_000);
  const block = await (await step.domain('mesh', 0)).read({ variables: ['v'], slab: [PLANES - 2, PLANES - 1] });
  const { values } = block.fields.get('v')!;
  expect([values.length, values.at(-2), values.at(-1)]).toEqual([2 * PLANE, 0, 7]);
});
