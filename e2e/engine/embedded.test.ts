import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withEmbeddedEngine } from '../../electron/engines/embedded.ts';
import { startThreads } from '../../electron/engines/local-threads.ts';
import { packagePath } from '../../electron/paths.ts';
import { compileBundle } from '../../shared/cached-bundle.ts';
import { LOCAL_HOST } from '../../shared/protocol/hosts.ts';
import { writeGyroid } from '../bench/gyroid.ts';
import { farglass, farglassJson, scratchFolder, userEnvironment } from '../support/cli.ts';

test.each(['client/command.cjs', 'server/member.cjs'])('the Node that built %s accepts its code cache', (name) => {
  expect(compileBundle(createRequire(import.meta.url), packagePath('dist', name)).cachedDataRejected).toBe(false);
});

test('a local query starts no server, and gives the bits that a launched engine gives', async () => {
  const path = join(scratchFolder(), 'slabs.vti');
  await writeGyroid(path, [128, 128, 80]);
  // The levels need the range first, so each slab is passed over twice.
  const words = ['query', path, '3D surface area', '--var', 'f', '--operator', 'Isosurface:contourNLevels=2'];
  const env = userEnvironment();
  const hasLaunched = () => existsSync(join(env.FARGLASS_HOME, 'state'));
  const embedded = await farglassJson([...words, '--threads', '3'], { env });
  expect([embedded.engine.threads, hasLaunched()]).toEqual([3, false]);
  const launched = await farglassJson([...words, '--np', '1', '--threads', '3'], { env });
  expect([launched, hasLaunched()]).toEqual([embedded, true]);
});

test('threads that are at work end by themselves on closing, since stopping one from outside can abort Node', async () => {
  const path = join(scratchFolder(), 'slabs.vti');
  await writeGyroid(path, [128, 128, 80]);
  const hosts = withEmbeddedEngine({ close: async () => {} } as never, 2);
  const exits = startThreads(2).map((thread) => once(thread, 'exit'));
  const pipeline = { path, state: 0, variable: 'f', expressions: [], operators: [] };
  await new Promise((onItem, reject) =>
    hosts.engine(LOCAL_HOST).call('query', { pipeline, name: 'MinMax', args: {} }, { onItem }).then(onItem, reject),
  );
  await hosts.close();
  expect(await Promise.all(exits)).toEqual([[0], [0]]);
});

test('what a library prints of a damaged file stays out of the output', async () => {
  const path = join(scratchFolder(), 'cut.h5');
  writeFileSync(path, Buffer.concat([Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'), Buffer.alloc(600)]));
  const { status, stdout, stderr } = await farglass(['query', path, 'NumZones', '--json']);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^farglass: .*cut\.h5/);
  expect(stderr).not.toContain('HDF5-DIAG');
});
