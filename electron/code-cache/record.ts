import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { cacheSuffix } from '../../shared/cached-bundle.ts';

const RECORDER = fileURLToPath(new URL('recorder.cjs', import.meta.url));
const SIDE = 4;

function smallGrid(): Buffer {
  const values = new Float32Array(SIDE ** 3).map((_, at) => Math.sin(at));
  const extent = `0 ${SIDE - 1} `.repeat(3);
  return Buffer.concat([
    Buffer.from(`<VTKFile type="ImageData" byte_order="LittleEndian">
<ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="1 1 1"><Piece Extent="${extent}">
<PointData><DataArray type="Float32" Name="f" format="appended" offset="0"/></PointData>
</Piece></ImageData><AppendedData encoding="raw">_`),
    Buffer.from(Uint32Array.of(values.byteLength).buffer),
    Buffer.from(values.buffer),
    Buffer.from('</AppendedData></VTKFile>'),
  ]);
}

/**
 * Writes the built bundles' code caches from a trial run, so that they hold what a start needs and little else.
 * Code that is not in them is compiled when it is first called, as ever.
 */
export async function recordCodeCaches(cli: string): Promise<void> {
  const home = await mkdtemp(join(tmpdir(), 'farglass-build-'));
  try {
    const grid = join(home, 'grid.vti');
    await writeFile(grid, smallGrid());
    const suffix = cacheSuffix(createRequire(import.meta.url));
    const env = { ...process.env, HOME: home, FARGLASS_HOME: home, VISITUSERHOME: home, FARGLASS_CACHE_SUFFIX: suffix };
    const query = ['3D surface area', '--var', 'f', '--operator', 'Isosurface:contourNLevels=1'];
    const words = ['query', grid, ...query, '--threads', '1'];
    await promisify(execFile)(process.execPath, ['--require', RECORDER, cli, ...words], { env });
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}
