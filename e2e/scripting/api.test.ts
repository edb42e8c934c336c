import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { packagePath } from '../../electron/paths.ts';
import { writeSlab } from '../specs/support/slab.ts';
import { scratchFolder, userEnvironment } from '../support/cli.ts';
import { placesOf, readPng } from './support.ts';

const PROGRAM = `
import { launch } from 'farglass';

const scene = await launch();
const source = await scene.open('slab.pvd');
scene.defineExpression('twice', '2 * ramp');
const plot = source.addPlot('Pseudocolor', 'twice', { colorTableName: 'gray', minFlag: true, min: 1000 });
plot.addOperator('Isovolume', { variable: 'ramp' }).update({ ubound: 21 });
source.setTimeStep(2);
const answers: unknown[] = [(await plot.query('MinMax')).value, (await plot.query('Volume')).value];
try {
  // @ts-expect-error: the field is misspelt
  source.addPlot('Mesh', 'mesh', { linewidth: 1 });
} catch (error) {
  answers.push((error as Error).message);
}
scene.setAnnotation({ legendInfoFlag: false, databaseInfoFlag: false, axes3D: { visible: false, triadFlag: false, bboxFlag: false } });
await scene.savePng('slab.png', { width: 40, view3D: { perspective: false, parallelScale: 2 } });
await scene.close();
console.log(JSON.stringify(answers));`;

test('a TypeScript program checks against the package, runs, and ends by itself', async () => {
  const cwd = scratchFolder();
  writeSlab(cwd);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules', 'farglass'), 'junction');
  writeFileSync(join(cwd, 'program.mts'), PROGRAM);
  const run = (program: string, ...words: string[]) =>
    promisify(execFile)(program, words, { cwd, env: userEnvironment() });
  await run(
    packagePath('node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.mts',
  );
  const { stdout } = await run(process.execPath, 'program.mjs');
  expect(JSON.parse(stdout)).toEqual([[40, 42], expect.closeTo(2, 9), 'Mesh has no field "linewidth".']);
  // A block of 1 by 2, at ten pixels to the unit.
  expect(placesOf(readPng(join(cwd, 'slab.png')), (red) => red < 128)).toHaveLength(200);
});
