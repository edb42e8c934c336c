// Opens a made-up Cactus run of a real one's size. After `npm run build`: npx tsx e2e/bench/cactus-run.bench.ts [FOLDER]
// A folder that is named is kept, and used again.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { farglassJson, scratchFolder } from '../support/cli.ts';

const RESTARTS = 20;
const ROWS = 5000;
const HORIZONS = [1, 2, 3];
/** QuasiLocalMeasures is written at every fourth row. */
const MEASURED_EVERY = 4;
const MEASURES = ['mass', 'irreducible_mass', 'spin', 'area', 'coordspinx', 'coordspiny', 'coordspinz'];

const numbers = (count: number): string => Array(count).fill('0.5538452985886').join('\t');

/** The shape files are empty, since opening a run never looks into them. */
function writeRestart(folder: string, restart: number): void {
  mkdirSync(folder, { recursive: true });
  const iterations = Array.from({ length: ROWS }, (_, row) => 32 * (restart * ROWS + row));
  for (const horizon of HORIZONS) {
    const rows = iterations.map((iteration) => `${iteration}\t${iteration / 256}\t${numbers(38)}\n`);
    writeFileSync(join(folder, `BH_diagnostics.ah${horizon}.gp`), rows.join(''));
    for (const iteration of iterations) writeFileSync(join(folder, `h.t${iteration}.ah${horizon}.gp`), '');
  }
  const names = Array.from(
    { length: 99 },
    (_, at) => `${13 + at}:qlm_${MEASURES[Math.floor(at / 3)] ?? `other_${at}`}[${at % 3}]`,
  );
  const measured = iterations
    .filter((_, row) => row % MEASURED_EVERY === 0)
    .map((at) => `# data columns: ${names.join(' ')}\n${at} 0 0 0 0 0 0 0 ${at / 256} 0 0 0 ${numbers(99)}\n`);
  writeFileSync(join(folder, 'quasilocalmeasures-qlm_scalars..asc'), measured.join(''));
  const matching = HORIZONS.map(
    (n) =>
      `AHFinderDirect::which_surface_to_store_info[${n}] = ${n}\nQuasiLocalMeasures::surface_index[${n - 1}] = ${n}\n`,
  );
  writeFileSync(`${folder}.par`, matching.join(''));
}

const run = process.argv[2] ?? scratchFolder();
for (let restart = 0; restart < RESTARTS; restart++) {
  const folder = join(run, `output-${String(restart).padStart(4, '0')}`, 'run');
  if (!existsSync(`${folder}.par`)) writeRestart(folder, restart);
}
for (const command of ['info', 'horizons']) {
  const start = performance.now();
  const { timeSteps, horizons } = await farglassJson([command, run]);
  if ((timeSteps ?? horizons[0].rows) !== RESTARTS * ROWS) throw new Error(`farglass ${command} lost rows.`);
  console.log(`farglass ${command}: ${((performance.now() - start) / 1000).toFixed(1)} s`);
}
