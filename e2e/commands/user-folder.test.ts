import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../electron/paths.ts';
import { findChromium } from '../../electron/web/browsers.ts';
import { Cluster, needsCluster, PASSWORD } from '../cluster/cluster.ts';
import { saveProfiles, siteProfile } from '../jobs/laptop.ts';
import { startRemoteApp } from '../jobs/remote-app.ts';
import { Pixels } from '../specs/support/pixels.ts';
import { farglass, scratchFolder, userEnvironment } from '../support/cli.ts';
import { needs } from '../support/needs.ts';
import { installExamplePlugins, writeSlope } from '../support/plugins.ts';

function user() {
  const home = scratchFolder();
  return { home, plugins: installExamplePlugins(home), data: writeSlope(home), env: userEnvironment(home), cwd: home };
}

const logsIn = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.vlog'));

test('the example reader and operator give the area of a slope, beside a broken plugin, with logs', async () => {
  const me = user();
  writeFileSync(join(me.plugins, 'plots/broken.js'), 'console.log("noise"); export default 1');
  const ask = ['query', me.data, '3D surface area', '--var', 'height', '--operator', 'Lift:factor=1', '--json'];
  const { stdout, stderr } = await farglass([...ask, '-debug', '3'], me);
  // A 4 by 3 rectangle, tilted to the slope 3/4.
  expect(JSON.parse(stdout).value).toBeCloseTo(15, 12);
  expect(stderr).toMatch(/plots.broken.js is not used: its default export/);
  expect(logsIn(me.home)).toEqual(['A.engine_ser.3.vlog', 'A.mdserver.3.vlog', 'A.viewer.3.vlog']);
  expect(readFileSync(join(me.home, 'A.engine_ser.3.vlog'), 'utf8')).toMatch(/serves query #\d+ done after/);
});

test('a reader that exits or leaves an error uncaught fails its own file, and the servers go on', async () => {
  const me = user();
  const faults = {
    exit: 'process.exit(1)',
    timer: 'new Promise(() => setTimeout(() => null.x))',
    promise: 'new Promise(() => void Promise.reject(new Error("forgotten")))',
  };
  for (const [name, fault] of Object.entries(faults)) {
    const code = `apiVersion: 1, name: '${name}', extensions: ['.${name}'], describe: () => ${fault}, read() {}`;
    writeFileSync(join(me.plugins, `databases/${name}.js`), `export default { ${code} }`);
    writeFileSync(join(me.home, `a.${name}`), 'data');
  }
  const app = await startRemoteApp(me.home, '/dev/null');
  const host = 'localhost';
  const extremes = (path: string) => {
    const pipeline = { path, state: 0, variable: 'height', expressions: [], operators: [] };
    return app.peer.call('engine.query', { host, pipeline, name: 'MinMax', args: {} });
  };
  try {
    for (const name of Object.keys(faults)) {
      const path = join(me.home, `a.${name}`);
      const named = `The plugin databases/${name}.js failed on ${path}`;
      await expect(app.peer.call('files.describe', { host, path })).rejects.toThrow(named);
      await expect(extremes(path)).rejects.toThrow(named);
    }
    expect((await extremes(me.data)).value).toEqual([0, 3]);
  } finally {
    await app.end('SIGINT');
  }
});

const SCRIPT = `
OpenDatabase("slope.heights")
AddPlot("Pseudocolor", "height")
assert GetPlotOptions().colorTableName == "sea ice"
AddOperator("Lift")
lift = LiftAttributes()
lift.factor = 16 / 9
SetOperatorOptions(lift)
DrawPlots()
Query("3D surface area")
assert abs(GetQueryOutputValue() - 20) < 1e-9
DeleteAllPlots()
AddPlot("Spikes", "height")
spikes = SpikesAttributes()
spikes.length = 2
spikes.lineWidth = 5
SetPlotOptions(spikes)
DrawPlots()
saving = SaveWindowAttributes()
saving.width = saving.height = 200
SetSaveWindowAttributes(saving)
print(SaveWindow())
`;

test.runIf(needs('Drawing a plugin plot', 'Chromium', !!findChromium()))(
  'a script has the saved defaults and the plugins’ classes, and draws the example plot',
  async () => {
    const me = user();
    writeFileSync(join(me.home, 'mine.py'), SCRIPT);
    const config = packagePath('electron/settings/fixtures/config-1');
    const flags = ['-nowin', '-cli', '-config', config, '-s', 'mine.py'];
    const { status, stdout, stderr } = await farglass(flags, me);
    expect(status, stderr).toBe(0);
    // The saved annotations have no legend, and the triad no yellow, so this is the plot's.
    const image = readFileSync(resolve(me.home, stdout.trim().split('\n').at(-1)!));
    expect(new Pixels(image).find([255, 255, 0], 90).share).toBeGreaterThan(0.001);
    expect(logsIn(me.home)).toEqual([]);
  },
);

test("-noconfig leaves out the user's profiles and leaves a damaged config alone", async () => {
  const me = user();
  await saveProfiles(me.home, [siteProfile()]);
  writeFileSync(join(me.home, '.farglass/config'), 'damaged');
  const without = await farglass(['hosts', 'list', '-noconfig'], me);
  expect(without).toMatchObject({ status: 0, stdout: expect.not.stringContaining('site '), stderr: '' });
  const usual = await farglass(['hosts', 'list'], me);
  expect(usual).toMatchObject({ stdout: expect.stringContaining('site '), stderr: expect.stringContaining('kept as') });
});

describe.runIf(needsCluster('Plugins and logs on a cluster'))('on a cluster', () => {
  test('plugins reach every rank, and logs stay on their own side with no secret in them', async () => {
    const cluster = await Cluster.start({ sshd: { server: ['PubkeyAuthentication no'] } });
    const me = user();
    await saveProfiles(me.home, [siteProfile()]);
    const app = await startRemoteApp(me.home, cluster.sshConfig, ['-debug', '5']);
    try {
      const { peer } = app;
      const host = 'site';
      const answer = ({ id }) =>
        peer.call('questions.answer', { id, answer: { kind: 'accepted', values: [PASSWORD] } });
      peer.call('questions.watch', null, { onItem: (open) => open.forEach(answer) }).catch(() => undefined);
      const path = writeSlope(join(cluster.folder, 'data'));
      expect((await peer.call('files.describe', { host, path })).info).toMatchObject({
        format: 'Heights',
        timeSteps: 2,
      });
      await peer.call('engine.start', { host, choice: { launchProfile: 'sbatch/srun', ranks: 2, threads: 1 } });
      const operators = [{ type: 'Lift', attributes: { factor: 0.25 } }];
      const pipeline = { path, state: 1, variable: 'height', expressions: [], operators };
      const area = await peer.call('engine.query', { host, pipeline, name: '3D surface area', args: {} });
      expect(area.value).toBeCloseTo(15, 12);
      const plot = { type: 'Spikes', attributes: { length: 2 } };
      const drawn = await peer.call('engine.draw', { host, pipeline, plot, triangleBudget: 1e6 });
      expect(drawn).toMatchObject({ range: [0, 12], bounds: [0, 4, 0, 3, 0, 3 + 24] });

      const secret = await cluster.run('cat ~/.farglass/state/engines/*/settings.json', { user: 'astro' });
      const secrets = [PASSWORD, JSON.parse(secret).secret, new URL(app.output.stdout).pathname.replaceAll('/', '')];
      const expected = {
        site: ['A.engine_par.000.5.vlog', 'A.engine_par.001.5.vlog', 'A.mdserver.5.vlog'],
        localhost: ['A.mdserver.5.vlog', 'A.viewer.5.vlog'],
      };
      for (const [side, names] of Object.entries(expected)) {
        const { folder, files } = await peer.call('logs.list', { host: side });
        expect([folder, files.map(({ name }) => name)]).toEqual([
          side === host ? cluster.home('astro') : me.home,
          names,
        ]);
        for (const name of names) {
          const { text, skippedBytes } = await peer.call('logs.read', { host: side, name });
          expect([skippedBytes, secrets.filter((word) => text.includes(word))]).toEqual([0, []]);
          if (!name.includes('mdserver')) expect(text).toContain('"type":"Lift"');
          if (name.includes('viewer')) expect(text).toContain('serves questions.answer');
        }
      }
      await expect(peer.call('logs.read', { host, name: '.bashrc' })).rejects.toThrow('not the name of a debug log');
    } finally {
      await app.end('SIGINT');
      await cluster.stop();
    }
  });
});
