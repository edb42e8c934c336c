import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../electron/paths.ts';
import { SAMPLE, writeSample } from '../electron/sample/write-sample.ts';
import { Cluster, needsCluster } from './cluster/cluster.ts';
import { scratchFolder, userEnvironment } from './support/cli.ts';

const execute = promisify(execFile);
const run = async (cwd: string, program: string, args: string[], env = process.env) =>
  (await execute(program, args, { cwd, env })).stdout;
const NPM_QUIETLY = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

/** What electron-builder looks for in the executable, before a version, a count and the fuses. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';

const INSTALLS: Record<string, (folder: string) => Promise<string>> = {
  async 'a packed archive'(folder) {
    // Packing builds, which must not replace the files that other tests are running.
    const source = await copyOfSource(folder);
    symlinkSync(packagePath('node_modules'), join(source, 'node_modules'));
    const archive = (await run(source, 'npm', ['pack', '--silent'])).trim().split('\n').at(-1)!;
    return installed(folder, join(source, archive));
  },

  async 'a git URL'(folder) {
    const source = await copyOfSource(folder);
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
    for (const args of [
      ['init', '-q'],
      ['add', '-A'],
      [...identity, 'commit', '-qm', 'Copy'],
    ])
      await run(source, 'git', args);
    return installed(folder, `git+file://${source}`);
  },

  /** electron-builder checks its configuration and packs round a stand-in for Electron. */
  async "an installer's files"(folder) {
    const electronDist = join(folder, 'electron');
    mkdirSync(join(electronDist, 'resources'), { recursive: true });
    writeFileSync(join(electronDist, 'electron'), `${FUSE_MARK}\x01\x09${'1'.repeat(9)}`);
    const overrides = [`-c.electronDist=${electronDist}`, `-c.directories.output=${folder}/out`];
    await run(packagePath(), 'node_modules/.bin/electron-builder', ['--linux', '--dir', '--x64', ...overrides]);
    const resources = join(folder, 'out/linux-unpacked/resources');
    const archive = join(resources, 'app.asar');
    // Node reads no archive, so it becomes a folder, less the server that other processes must find outside it.
    await run(packagePath(), 'node_modules/.bin/asar', ['extract', archive, `${archive}.files`]);
    rmSync(archive);
    cpSync(`${archive}.files`, archive, { recursive: true });
    rmSync(join(archive, 'dist/server'), { recursive: true });
    const { main } = JSON.parse(readFileSync(join(archive, 'package.json'), 'utf8'));
    expect(
      [main, 'dist/preload.cjs', 'dist/renderer/main.js'].filter((file) => !existsSync(join(archive, file))),
    ).toEqual([]);
    expect(readdirSync(archive, { recursive: true }).filter((file) => String(file).endsWith('.node'))).toEqual([]);
    return join(archive, 'dist/cli.mjs');
  },
};

async function copyOfSource(folder: string): Promise<string> {
  const files = await run(packagePath(), 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0').filter((name) => name && existsSync(packagePath(name)))) {
    cpSync(packagePath(file), join(folder, 'source', file));
  }
  return join(folder, 'source');
}

async function installed(folder: string, spec: string): Promise<string> {
  writeFileSync(join(folder, 'package.json'), '{"private": true}');
  await run(folder, 'npm', ['install', ...NPM_QUIETLY, '--omit=optional', spec]);
  return join(folder, 'node_modules/.bin/farglass');
}

const withCluster = needsCluster('running an installed Farglass on a cluster');
const ZONES = SAMPLE.domains * SAMPLE.radialZones * SAMPLE.angularZones * SAMPLE.verticalZones;
let cluster: Cluster | undefined;
let sample: string;

beforeAll(async () => {
  cluster = withCluster ? await Cluster.start() : undefined;
  sample = await writeSample(cluster ? join(cluster.home('astro'), 'run') : scratchFolder());
});
afterAll(() => cluster?.stop());

describe.each(Object.keys(INSTALLS))('from %s', (name) => {
  const folder = scratchFolder();
  const env = userEnvironment();
  let bin: string;
  const farglass = async (...args: string[]) =>
    JSON.parse(await run(folder, process.execPath, [bin, ...args, '--json'], env));

  beforeAll(async () => {
    bin = await INSTALLS[name](folder);
  }, 600_000);

  test('the shipped profiles are there and a local query runs', async () => {
    expect((await farglass('hosts', 'show', 'darwin')).launchProfiles).toHaveLength(4);
    expect((await farglass('query', sample, 'NumZones')).value).toBe(ZONES);
  });

  test('a connection leaves the module for simulations at its stable path', async () => {
    await farglass('ls');
    const installed = () => readFileSync(join(env.FARGLASS_HOME, 'live/farglass_live.py'), 'utf8');
    await expect.poll(installed).toBe(readFileSync(packagePath('server/live/farglass_live.py'), 'utf8'));
  });

  test.runIf(withCluster)('a Slurm job answers', async () => {
    const { value, engine } = await farglass(
      'query',
      'cluster:run/disc.pvd',
      'NumZones',
      '--ssh-config',
      cluster!.sshConfig,
      '--np',
      '2',
    );
    expect({ value, engine }).toMatchObject({
      value: ZONES,
      engine: { jobId: expect.stringMatching(/^\d+$/), ranks: 2 },
    });
  });
});
