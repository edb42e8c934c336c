import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { scratchFolder, userEnvironment } from '../../e2e/support/cli.ts';
import { needsPythonModule } from '../../e2e/support/needs.ts';
import type { SourceInfo, SourceNews } from '../../shared/protocol/catalog.ts';
import type { SurfacePiece } from '../../shared/protocol/geometry.ts';
import { proveSecret } from '../../shared/rpc/handshake.ts';
import { stepOf } from '../../shared/scene/requests.ts';
import { fileHandlers } from '../metadata/files.ts';
import { withSimulations } from '../metadata/simulations.ts';
import { Rig } from '../pipeline/testing/in-process.ts';
import { Puppet } from './testing/puppet.ts';

const home = scratchFolder();
const env = userEnvironment(home);
const stateFolder = join(env.FARGLASS_HOME, 'state');
const entryOf = (name: string) => join(stateFolder, 'simulations', `${name}.live`);
const eventually = <Result>(probe: () => Result) => vi.waitFor(probe, { timeout: 30_000, interval: 5 });

const cleanUps: (() => unknown)[] = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

/** A client with a metadata server of its own. */
function client() {
  const state = { there: true };
  const files: any = withSimulations(fileHandlers(home), { home, stateFolder }, () => state.there);
  const call = (method: string, request: object, context = {}) =>
    files[method](request, { signal: new AbortController().signal, emit: async () => {}, ...context });
  return {
    state,
    call,
    names: async (path: string, more = {}) => (await call('list', { path, ...more })).entries.map((e: any) => e.name),
    follow(path: string, every = false, lastKey?: string) {
      const news: SourceNews[] = [];
      const stop = new AbortController();
      const ended: Promise<string> = call(
        'follow',
        { path, every, lastKey },
        { signal: stop.signal, emit: (one: any) => news.push(one) },
      ).then(
        () => 'finished',
        (error: Error) => error.message,
      );
      cleanUps.push(() => stop.abort());
      let taken = 0;
      const steps = () => news.flatMap(({ info }) => info ?? []);
      return {
        news,
        ended,
        detach: () => stop.abort(),
        next: () => eventually(() => expect(steps().length).toBeGreaterThan(taken)).then(() => steps()[taken++]),
        done: (info: SourceInfo) => call('stepDone', { path, key: info.stepKeys![0] }),
      };
    },
  };
}

const value = (name: string, info: SourceInfo, query: string, variable: string, members = 1) =>
  new Rig(entryOf(name), { members }).value(query, { variable, ...stepOf(info, 0) });
const sum = (name: string, info: SourceInfo, variable = 'f') => value(name, info, 'Variable Sum', variable);

describe.runIf(needsPythonModule('Live simulations on several ranks', 'mpi4py', 'python3-mpi4py'))(
  'three ranks',
  () => {
    let started: Puppet;
    const ranks = () => (started ??= new Puppet(env, { ranks: 3 }));
    afterAll(() => started?.finish());

    /** The first cycle, held for as long as the test lasts. */
    async function held(name: string, mesh: string) {
      const publishing = ranks().run(`publish(${mesh}, name='${name}', wait_seconds=60); close()`);
      cleanUps.push(() => publishing);
      await eventually(() => expect(existsSync(entryOf(name))).toBe(true));
      return client().follow(`${name}.live`, true);
    }

    test.each([
      ['uniform', 'cube(rank, "uniform", 6)'],
      ['rectilinear', 'cube(rank, "rectilinear", 6)'],
      ['structured', 'cube(rank, "structured", 6)'],
      ['unstructured', 'cube(rank, "unstructured", 6)'],
      ['several-on-a-rank', '[None, {"b": cube(2, cycle=6), "a": cube(1, "structured", 6)}, [cube(0, cycle=6)]][rank]'],
      ['conduit', 'Node([[cube(n, "unstructured", 6) for n in (0, 1)], None, {"domain_2": cube(2, cycle=6)}][rank])'],
    ])('%s: ghosts count for nothing, and extents are of the whole', async (name, mesh) => {
      const info = await (await held(name, mesh)).next();
      expect(info).toMatchObject({ live: true, cycles: [6], times: [1.5], meshes: [{ name: 'mesh', domains: 3 }] });
      expect(await value(name, info, 'Variable Sum', 'f', 2)).toBeCloseTo(7 * 1.5 * 192, 9);
      expect(await value(name, info, 'Volume', 'mesh')).toBeCloseTo(3, 9);
      expect(await value(name, info, 'SpatialExtents', 'f', 2)).toEqual([0, 3, 0, 1, 0, 1]);
      const rig = new Rig(entryOf(name), { members: 2 });
      const step = stepOf(info, 0);
      // The walls at both ends are drawn though ghosts lie beyond them, and the faces between domains are not.
      const { pieces } = await rig.draw<SurfacePiece>('Pseudocolor', { variable: 'f', ...step });
      expect(pieces.reduce((corners, { indices }) => corners + indices.length, 0)).toBe(14 * 16 * 2 * 3);
      const expressions = [{ name: 'error', definition: 'abs(recenter(f) - 7 * v[0])' }];
      // Only the nodes on those two walls, whose zones all lie on one side, differ from the linear field.
      expect(await rig.value('Variable Sum', { variable: 'error', expressions, ...step })).toBeCloseTo(
        (2 * 25 * 7) / 8,
        9,
      );
      const blocks = await new Rig(entryOf(name)).blocks({ variable: 'v', ...stepOf(info, 0) });
      expect(blocks.map(({ fields }) => [...fields.get('v')!.values.slice(-3)])).toEqual(
        [1.25, 2.25, 3.25].map((x) => [x, 1, 1]),
      );
    });

    test.each([
      ['astray', 'cube(rank, cycle=rank // 2)', /rank 0 gave cycle 0 and rank 2 gave cycle 1/],
      ['no-mesh', '{"rho": [1, 2]} if rank == 1 else cube(rank)', /rank 1 did not give a Blueprint mesh.*no coordsets/],
    ])('%s: the viewer is told, and the simulation goes on', async (name, mesh, message) => {
      expect(await (await held(name, mesh)).ended).toMatch(message);
    });

    test('a viewer that skips gets one cycle from all ranks, though they run on and change their arrays', async () => {
      await ranks().run('cycle = 0');
      const cycle = `mesh = cube(rank, cycle=cycle); publish(mesh, name='race'); cycle += 1
mesh['fields']['f']['values'][:] = 0; time.sleep(rank * 0.002)`;
      const watch = client().follow('race.live');
      const seen: number[] = [];
      while (seen.length < 3) {
        const info = await ranks().until(cycle, watch.next());
        for (let more = 0; more < 2; more++) await ranks().run(cycle);
        expect(await ranks().until(cycle, sum('race', info))).toBeCloseTo((info.cycles[0] + 1) * 1.5 * 192, 9);
        seen.push(info.cycles[0]);
        await watch.done(info);
      }
      expect(Math.min(seen[1] - seen[0], seen[2] - seen[1])).toBeGreaterThan(2);
      await ranks().run('close()');
      expect(await watch.ended).toBe('finished');
    });
  },
);

describe.runIf(needsPythonModule('Live simulations', 'numpy', 'python3-numpy'))('one process', () => {
  function simulation(cwd?: string) {
    const puppet = new Puppet(env, { cwd });
    cleanUps.push(() => puppet.child.kill('SIGKILL') && puppet.ended);
    return puppet;
  }

  test('on request no cycle is skipped, and a viewer that leaves or falls silent frees it', async () => {
    const puppet = simulation();
    const viewer = client();
    const watch = viewer.follow('every.live', true);
    const running = puppet.run(`for c in range(6): publish(cube(0, cycle=c), name='every', wait_seconds=60)`);
    for (let cycle = 0; cycle < 4; cycle++) {
      const info = await watch.next();
      expect([info.cycles, await sum('every', info)]).toEqual([[cycle], (cycle + 1) * 32]);
      await watch.done(info);
    }
    expect(watch.news[0].waiting).toBe('Waiting for every.live to start.');
    const last = await watch.next();
    viewer.state.there = false;
    // Any follower that comes or goes makes the server speak, which spares the wait for its timer.
    await viewer.call('follow', { path: 'every.live' }, { signal: AbortSignal.abort() }).catch(() => {});
    await running;
    expect(await sum('every', last)).toBe(5 * 32);

    const second = client().follow('every.live', true);
    const again = puppet.run(`while True:
  publish(cube(0), name='every'); time.sleep(0.005)
  if __import__('os').path.exists('enough'): break`);
    await second.next();
    writeFileSync(join(home, 'enough'), '');
    second.detach();
    await again;
  });

  test('a viewer that was dropped attaches again, and is told of the cycles that it missed', async () => {
    const puppet = simulation();
    const cycle = `publish({**cube(0), 'state': None}, name='dropped')`;
    await puppet.run(cycle);
    const viewer = client();
    const first = await puppet.until(cycle, viewer.follow('dropped.live').next());
    await puppet.run(`for _ in range(3): ${cycle}`);
    const watch = viewer.follow('dropped.live', true);
    await watch.next();
    await puppet.run(
      `for one in list(sys.modules['farglass_live']._simulations['dropped'].server.connections): one.shutdown(2)`,
    );
    const second = await puppet.until(cycle, watch.next().finally(watch.detach));
    const [from, to] = [first.cycles[0], second.cycles[0]];
    expect(second.notes).toEqual([`${to - from - 1} cycles went by unseen before cycle ${to}.`]);
    expect(existsSync(entryOf('dropped'))).toBe(true);
    // A lost connection takes the metadata server with it.
    const anew = client().follow('dropped.live', true, first.stepKeys![0]);
    const { cycles, notes } = await puppet.until(cycle, anew.next().finally(anew.detach));
    expect(notes).toEqual([`${cycles[0] - from - 1} cycles went by unseen before cycle ${cycles[0]}.`]);
  });

  test('nothing is looked at without a viewer, and large fields are copied only once they are read', async () => {
    const puppet = simulation();
    await puppet.run(`import tracemalloc
a, b = np.ones(128 ** 3), np.full(128 ** 3, 2.0)
publish(large(a=a, b=b), name='lazy')
class Untouchable:
  def __getattr__(self, name): sys.exit('The mesh was looked at.')
publish(Untouchable(), name='lazy')
tracemalloc.start()`);
    const cycle = `publish(large(a=a, b=b), name='lazy')`;
    const megabytes = () => puppet.run(`${cycle}; answer = tracemalloc.get_traced_memory()[0] >> 20`);
    const watch = client().follow('lazy.live');
    const advance = async (from?: SourceInfo) => {
      if (from) await watch.done(from);
      return puppet.until(cycle, watch.next());
    };
    const first = await advance();
    expect(await sum('lazy', first, 'a')).toBe(128 ** 3);
    const third = await advance(await advance(first));
    // Two steps of one field of 16 MB.
    expect((await megabytes()) >> 4).toBe(2);
    await expect(sum('lazy', first, 'a')).rejects.toMatchObject({ code: 'no-such-step' });
    await expect(sum('lazy', third, 'b')).rejects.toThrow(/kept no copy/);
    expect(await sum('lazy', await advance(third), 'b')).toBe(2 * 128 ** 3);
    watch.detach();
    await eventually(async () => expect((await megabytes()) >> 4).toBe(0));
  });

  test("it answers though compiled code holds Python's lock between cycles, and its script is run afresh", async () => {
    const puppet = simulation();
    const running = puppet.run(`import ctypes, os
while not os.path.exists('stop'):
  exec('import farglass_live; farglass_live.publish(mesh, name="locked")', {'mesh': Node([cube(0, cycle=2)])})
  ctypes.PyDLL(None).usleep(100000)`);
    expect(await sum('locked', await client().follow('locked.live').next())).toBe(96);
    writeFileSync(join(home, 'stop'), '');
    await running;
  });

  test('it is listed at home and where it runs, and a second of that name gets another', async () => {
    const folder = join(home, 'run');
    mkdirSync(folder);
    for (const name of ['a.txt', 'b.txt']) writeFileSync(join(folder, name), '');
    const [first, second] = [simulation(folder), simulation()];
    await first.run('publish(cube(0))');
    await second.run('publish(cube(0))');
    const { names, call } = client();
    expect(await names('~', { filter: 'pup' })).toEqual(['puppet-2.live', 'puppet.live', 'run']);
    expect([await names('run', { limit: 2 }), await names('run', { offset: 2 })]).toEqual([
      ['puppet.live', 'a.txt'],
      ['b.txt'],
    ]);
    expect(await names(join(stateFolder, 'simulations'), { filter: 'pup' })).toEqual(['puppet-2.live', 'puppet.live']);
    const { path, info } = await call('describe', { path: 'run/puppet.live', glance: true });
    expect([path, info.variables.map(({ name }: any) => name)]).toEqual([
      entryOf('puppet'),
      ['f', 'v', 'ascent_ghosts'],
    ]);

    expect(await first.finish()).toBe(0);
    expect(existsSync(entryOf('puppet'))).toBe(false);
    second.child.kill('SIGKILL');
    await second.ended;
    await eventually(async () => expect(await names('~', { filter: '*.live' })).toEqual(['run']));
    expect(readdirSync(join(stateFolder, 'simulations'))).toEqual([]);
    await expect(call('describe', { path: 'puppet.live' })).rejects.toThrow(
      'The simulation puppet.live is not running.',
    );
  });

  test.each([
    ['raise RuntimeError', /stopped with an error; its last cycle seen was 3/],
    ['import os; os._exit(0)', /ended without finishing; its last cycle seen was 3/],
  ])('after "%s" the viewer is told, and no entry is left', async (code, message) => {
    const puppet = simulation();
    await puppet.run(`publish(cube(0, cycle=3), name='ends')`);
    const watch = client().follow('ends.live');
    const info = await puppet.until(`publish(cube(0, cycle=3), name='ends')`, watch.next());
    await watch.done(info);
    await expect(puppet.run(code)).rejects.toThrow();
    expect(await watch.ended).toMatch(message);
    await puppet.ended;
    expect(existsSync(entryOf('ends'))).toBe(false);
    await expect(sum('ends', info)).rejects.toThrow(/has ended/);
  });

  test('only the holder of the secret is answered, and values that are not plain numbers are named', async () => {
    const puppet = simulation();
    const cycle = `m = cube(0); m['fields']['z'] = zonal(np.zeros(96, complex)); publish(m, name='guarded')`;
    await puppet.run(cycle);
    const { secret, ranks } = JSON.parse(readFileSync(entryOf('guarded'), 'utf8'));
    expect(statSync(entryOf('guarded')).mode & 0o777).toBe(0o600);
    const dial = () => connect(ranks[0].port, '127.0.0.1');
    await expect(proveSecret(dial(), 'another')).rejects.toMatchObject({ code: 'wrong-secret' });
    const question = Buffer.from('\x0f\0\0\0{"ask":"steps"}');
    const stranger = dial().on('error', () => {});
    stranger.resume().write(Buffer.concat([Buffer.from('FARGLASS1\0'), Buffer.alloc(64), question]));
    await new Promise((resolve) => stranger.on('close', resolve));
    expect(stranger.bytesRead).toBeLessThanOrEqual(64);

    const info = await puppet.until(cycle, client().follow('guarded.live').next());
    await expect(sum('guarded', info, 'z')).rejects.toThrow(/fields\/z\/values is a complex128 ndarray/);
    expect(puppet.errors).toBe('farglass_live: watch this run as guarded.live\n');
    expect(info.stepKeys![0]).not.toContain(secret.slice(0, 8));
    chmodSync(entryOf('guarded'), 0o644);
    await expect(client().call('describe', { path: 'guarded.live' })).rejects.toThrow(/not yours alone/);
  });

  test('mistakes in the call and in the tree are named, and the simulation runs on', async () => {
    const puppet = simulation();
    const cycle = `m = cube(0); f = m['fields']; u = f['f']['values']; m['coordsets']['c']['spacing'] = {'x': 2}
f.update(turned=zonal(u.T), rows=zonal(u.tolist()), triples=zonal(np.ones((96, 3))), lost={**f['f'], 'topology': 't'})
publish(m, name=7, comm=3, wait_seconds='long')`;
    await puppet.run(cycle);
    const info = await puppet.until(cycle, client().follow('7.live').next());
    expect(puppet.errors).toMatch(/comm is 3.*\n.*wait_seconds is 'long'/);
    expect(info.notes).toEqual([
      'coordsets/c/spacing has no effect, since it holds no dx, dy or dz.',
      '"lost" is left out: there is no topologies/t.',
    ]);
    expect(await sum('7', info, 'rows')).toBe(32);
    await expect(sum('7', info, 'turned')).rejects.toThrow('has the shape (6, 4, 4), but i must be its last index');
    await expect(sum('7', info, 'triples')).rejects.toThrow("288 values for 96 zones; a vector's components");
  });

  test('a simulation that cannot leave its entry says so and runs on', async () => {
    const puppet = new Puppet({ ...env, FARGLASS_HOME: '/dev/null' });
    await puppet.run('publish(cube(0), wait_seconds=600); publish(cube(0))');
    expect(await puppet.finish()).toBe(0);
    expect(puppet.errors).toMatch(/cannot be watched/);
  });
});

test('an entry of version 1 opens, and a later one asks for an update', async () => {
  const text = readFileSync(new URL('fixtures/entry-1.live', import.meta.url), 'utf8');
  const glance = (content: string) => {
    mkdirSync(join(stateFolder, 'simulations'), { recursive: true });
    writeFileSync(entryOf('old'), content, { mode: 0o600 });
    return client().call('describe', { path: 'old.live', glance: true });
  };
  expect((await glance(text)).info).toMatchObject({
    meshes: [{ name: 'mesh', spatialDimension: 3, domains: 1 }],
    variables: [{ name: 'f', centering: 'zone' }, { name: 'v', components: 3 }, { name: 'ascent_ghosts' }],
  });
  await expect(glance(text.replace('"version": 1', '"version": 2'))).rejects.toMatchObject({
    hint: 'Update Farglass.',
  });
  await expect(glance(text.slice(0, 60))).rejects.toThrow(/old.live: it is not a simulation's entry.$/);
});
