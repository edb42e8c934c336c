import { cpus, loadavg, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { toFailure } from '../../shared/errors.ts';
import { BESIDE_VTK } from './beside-vtk.ts';
import { endurance } from './endurance.ts';
import { live } from './live.ts';
import { CORES, peer } from './measure.ts';
import { onCluster } from './on-cluster.ts';
import { ONE_FILE } from './one-file.ts';
import { PAGE } from './page.ts';
import { SCALING } from './scaling.ts';
import { SLOW_LINK } from './slow-link.ts';
import { SPEED_UP } from './speed-up.ts';
import { wholeProcess } from './whole-process.ts';

// Usage: npm run bench [-- CASE... [--minutes N]]. It fails when results differ, and only reports a missed target.
const { positionals: asked, values } = parseArgs({ allowPositionals: true, options: { minutes: { type: 'string' } } });
const USUAL = {
  ...BESIDE_VTK,
  'whole-process': wholeProcess,
  ...SLOW_LINK,
  ...PAGE,
  ...SPEED_UP,
  ...SCALING,
  ...ONE_FILE,
  cluster: onCluster,
  live,
};
const CASES = { ...USUAL, endurance: () => endurance(Number(values.minutes ?? 30)) };
const unknown = asked.filter((name) => !(name in CASES));
if (unknown.length > 0) {
  console.error(`There is no case ${unknown.join(', ')}. The cases are: ${Object.keys(CASES).join(', ')}.`);
  process.exit(2);
}

const machine = `${CORES} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${machine}; Node ${process.versions.node}; ${await peer.ask('version')}; load ${loadavg()[0].toFixed(1)} at the start.\n`,
);
console.log('| Case | Farglass | Compared with | Outcome | Target | Met |\n|---|---|---|---|---|---|');
for (const name of asked.length > 0 ? asked : Object.keys(USUAL)) {
  try {
    for (const { name: title, ours, other, outcome, target, met } of await CASES[name]()) {
      console.log(`| ${[title, ours, other, outcome, target, met ? 'yes' : '**no**'].join(' | ')} |`);
    }
  } catch (error) {
    console.log(`| ${name} | failed: ${toFailure(error).message} | | | | **no** |`);
    process.exitCode = 1;
  }
}
peer.close();
