// Run after a build: npx tsx e2e/bench/connection.bench.ts
import '../support/shell-scripts.ts';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { HostLink } from '../../electron/ssh/link/host-link.ts';
import type { TransportName } from '../../electron/ssh/target.ts';
import { Cluster } from '../cluster/cluster.ts';
import { CLUSTER_NODE, firstLine } from '../cluster/machines.ts';

const { connectHost } = await import('../../electron/ssh/connect.ts');

const RUNS = 3;
const FILES = 200_000;
const IDLE_SECONDS = 30;
const TUNNEL_BYTES = 50e6;

const cluster = await Cluster.start({ slurm: false });
const ask = (): Promise<never> => Promise.reject(new Error('Nothing should be asked.'));
const connect = (transport: TransportName, host = 'cluster', onStep?: (step: string) => void): Promise<HostLink> =>
  connectHost({ host }, { ask, transport, onStep, sshConfig: cluster.sshConfig });

function report(what: string, value: number, unit: string, goal = Infinity): void {
  const verdict = goal === Infinity ? '' : ` (goal ${goal}${value > goal ? ', MISSED' : ''})`;
  console.log(`${what}: ${value.toFixed(0)} ${unit}${verdict}`);
  if (value > goal) process.exitCode = 1;
}

async function median(measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < RUNS) values.push(await measure());
  return values.sort((a, b) => a - b)[RUNS >> 1];
}

async function loginToListing(transport: TransportName): Promise<number> {
  let loggedIn = 0;
  const link = await connect(transport, 'cluster', (step) => {
    if (step === 'Starting a shell') loggedIn = performance.now();
  });
  await link.metadata.call('list', { path: '~' });
  const elapsed = performance.now() - loggedIn;
  await link.close();
  return elapsed;
}

async function peakMegabytes({ greeting }: HostLink): Promise<number> {
  return (Number(await cluster.run(`awk '/VmHWM/ { print $2 }' /proc/${greeting.pid}/status`)) * 1024) / 1e6;
}

async function cpuMilliseconds({ greeting }: HostLink): Promise<number> {
  return Number(await cluster.run(`awk '{ ns += $1 } END { print ns / 1e6 }' /proc/${greeting.pid}/task/*/schedstat`));
}

async function measureIdle(): Promise<void> {
  const link = await connect('ssh2');
  await link.metadata.call('list', { path: '~' });
  await sleep(10_000);
  const before = await cpuMilliseconds(link);
  await sleep(IDLE_SECONDS * 1000);
  report(`Server CPU time in ${IDLE_SECONDS} idle seconds`, (await cpuMilliseconds(link)) - before, 'ms', 30);
  report('Server peak memory', await peakMegabytes(link), 'MB', 100);
  const processes = (await cluster.processes('astro')).filter(({ command }) => !command.startsWith('sshd'));
  report('Server processes', processes.length, 'in all', 1);
  await link.close();
}

async function measureListing(group: boolean): Promise<void> {
  let peak = 0;
  const elapsed = await median(async () => {
    const link = await connect('ssh2');
    const start = performance.now();
    await link.metadata.call('list', { path: 'many', group, limit: 200 });
    const listed = performance.now() - start;
    peak = Math.max(peak, await peakMegabytes(link));
    await link.close();
    return listed;
  });
  report(`First page of ${FILES} files, ${group ? 'as a series' : 'one by one'}`, elapsed, 'ms', 1000);
  report('  server peak memory', peak, 'MB', 100);
}

async function tunnelRate(transport: TransportName, host: string, port: number): Promise<number> {
  const link = await connect(transport, host);
  const start = performance.now();
  await once((await link.openTunnel('node1', port)).resume(), 'end');
  const seconds = (performance.now() - start) / 1000;
  await link.close();
  return TUNNEL_BYTES / 1e6 / seconds;
}

try {
  report('First connection, from login to the home folder', await loginToListing('ssh2'), 'ms');
  for (const roundTripMs of [0, 100]) {
    cluster.link.shape({ roundTripMs });
    for (const transport of ['ssh2', 'openssh'] as const) {
      const what = `Second connection over ${transport}, ${roundTripMs} ms round trip`;
      report(what, await median(() => loginToListing(transport)), 'ms', 1000);
    }
  }
  cluster.link.shape({});
  await measureIdle();

  await cluster.run(`mkdir many; cd many; seq -f 'density_%06g.vtk' ${FILES} | xargs touch`, { user: 'astro' });
  await measureListing(true);
  await measureListing(false);

  const source = `const zeros = Buffer.alloc(${TUNNEL_BYTES});
    const server = require("net").createServer((s) => s.end(zeros)).listen(0, () => console.log(String(server.address().port)))`;
  const port = Number(await firstLine(cluster.spawn(`exec ${CLUSTER_NODE} -e '${source}'`, { on: 'node1' })));
  const closed = await cluster.startSshd({ server: ['DisableForwarding yes'] });
  for (const transport of ['ssh2', 'openssh'] as const) {
    report(`Tunnel over ${transport}`, await median(() => tunnelRate(transport, 'cluster', port)), 'MB/s');
    report(`Relay over ${transport}`, await median(() => tunnelRate(transport, closed.alias, port)), 'MB/s');
  }
} finally {
  await cluster.stop();
}
