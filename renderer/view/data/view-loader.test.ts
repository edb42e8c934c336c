import { afterEach, describe, expect, it, vi } from 'vitest';
import { cancelled, FarglassError } from '../../../shared/errors.ts';
import type { DrawItem } from '../../../shared/protocol/engine.ts';
import type { DrawSummary } from '../../../shared/protocol/geometry.ts';
import { packPiece, unpackPiece } from '../../../shared/protocol/piece-codec.ts';
import type { Command } from '../../../shared/scene/commands.ts';
import { preparePiece } from '../geometry/prepare.ts';
import { matrix } from '../math.ts';
import { noticesOf } from '../notices.ts';
import { composePicture } from '../picture.ts';
import { Memo } from '../plots/memo.ts';
import { square, summaryOf } from '../testing/pieces.ts';
import { edited, sceneWith } from '../testing/scenes.ts';
import { JobPool, orderFor } from './job-pool.ts';
import { ViewLoader } from './view-loader.ts';

const flush = () => new Promise((resolve) => setImmediate(resolve));
afterEach(() => vi.useRealTimers());

/** A loader whose engine answers only when the test tells it to. */
function setUp({ maxBytes = 1e8, engine = false } = {}) {
  const calls: any[] = [];
  const call = (_: string, request: any, { signal, onItem }: any) =>
    new Promise<any>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(cancelled()));
      const send = async (more: Partial<DrawItem> = {}, cells = 10) =>
        onItem({ kind: 'piece', packed: await packPiece(square(cells, ([x]) => x)), ...more });
      const finish = async (summary?: Partial<DrawSummary>) => {
        await send();
        resolve(summaryOf(summary));
        await flush();
      };
      calls.push({ request, step: request.pipeline.state, signal, onItem, send, finish, reject });
    });
  const pool = new JobPool(
    { app: { call }, decode: async (packed, earlier) => preparePiece(await unpackPiece(packed, earlier)) },
    maxBytes,
  );
  const loader = new ViewLoader('view1', {
    pool,
    detailFor: () => ({ triangleBudget: 1000 }),
    hasEngine: () => engine,
    onChange() {},
  });
  let scene = sceneWith([{ type: 'Pseudocolor', variable: 'rho' }], 5);
  const apply = (...commands: Command[]) => {
    scene = edited(scene, ...commands);
    loader.update(scene);
  };
  apply();
  return {
    calls,
    pool,
    loader,
    apply,
    scene,
    goTo: (state: number) => apply({ type: 'setTime', viewId: 'view1', state }),
    steps: () => calls.map(({ step }) => step),
    state: () => loader.statuses.plot3?.state,
    notices: () =>
      noticesOf(composePicture(scene, scene.views[0], loader.loaded, 'light', new Memo()), loader.statuses),
  };
}

describe('a plot', () => {
  it('shows progress and pieces as they arrive, drafts until they are replaced, and starts over when told', async () => {
    const { calls, loader, state } = setUp();
    const sizes = () => loader.loaded[0].drawing.parts.map((part: any) => part.indices.length / 6);
    await calls[0].onItem({ kind: 'progress', label: 'Reading', fraction: 0.5 });
    expect(loader.statuses.plot3).toEqual({ state: 'computing', label: 'Reading', fraction: 0.5 });
    await calls[0].send({ draft: 7 }, 1);
    await calls[0].send({}, 2);
    expect(sizes()).toEqual([4, 1]);
    await calls[0].send({ replaces: 7 }, 3);
    expect(sizes()).toEqual([4, 9]);
    await calls[0].onItem({ kind: 'begin', spatialDimension: 3 });
    await calls[0].finish();
    expect([state(), sizes()]).toEqual(['shown', [100]]);
  });

  it('asks nothing more for new colours, and again for a source that was reloaded', async () => {
    const { calls, apply, scene } = setUp();
    await calls[0].finish();
    apply({ type: 'updatePlot', plotId: 'plot3', attributes: { colorTableName: 'gray', scaling: 'Log' } });
    expect(calls).toHaveLength(1);
    apply({ type: 'updateSource', sourceId: 'source2', info: scene.sources[0].info });
    expect(calls).toHaveLength(2);
  });

  it('keeps its old picture through a failure, labelled with the old time, until a retry succeeds', async () => {
    const { calls, goTo, loader, state, notices } = setUp();
    await calls[0].finish();
    goTo(3);
    calls[1].reject(new FarglassError('The job ended.'));
    await flush();
    expect(loader.statuses.plot3).toMatchObject({ state: 'failed', failure: { message: 'The job ended.' } });
    expect(notices()).toEqual(['Pseudocolor of rho is an earlier result (t = 0)']);
    loader.retry(() => true);
    await calls[2].finish({ reduced: true, triangles: 1200 });
    expect([state(), ...notices()]).toEqual(['shown', 'Pseudocolor of rho is reduced to 1.2K triangles']);
  });

  it('holds the old picture briefly, and says so if the new one is cut short', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const { calls, goTo, loader, notices } = setUp();
    await calls[0].finish();
    goTo(1);
    await calls[1].send();
    expect(loader.loaded[0].stale).toBe(true);
    vi.advanceTimersByTime(1000);
    await calls[1].send();
    loader.cancel('plot3');
    expect([calls[1].signal.aborted, ...notices()]).toEqual([true, 'Pseudocolor of rho is incomplete']);
  });

  it('takes new values on a shape that it already has', async () => {
    const { calls, apply, loader } = setUp();
    await calls[0].send({ shape: 'abc' }, 1);
    await calls[0].finish();
    apply({ type: 'updatePlot', plotId: 'plot3', variable: 'p' });
    expect(calls[1].request.knownShapes).toEqual(['abc']);
    const packed = await packPiece(
      square(1, () => 7),
      undefined,
      true,
    );
    await calls[1].onItem({ kind: 'piece', packed, shape: 'abc', shapeless: true });
    await calls[1].finish();
    expect(loader.loaded[0].drawing.parts[0]).toMatchObject({
      bounds: [0, 1, 0, 1, 0, 0],
      channels: { color: { range: [7, 7] } },
    });
  });

  it('drops its request when superseded or hidden', async () => {
    const { calls, goTo, apply, loader } = setUp();
    goTo(1);
    goTo(2);
    await calls[0].send();
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true, false]);
    expect(loader.loaded).toEqual([]);
    apply({ type: 'updatePlot', plotId: 'plot3', visible: false });
    expect(calls[2].signal.aborted).toBe(true);
  });
});

describe('time steps', () => {
  it('are fetched one ahead, in the direction of travel, and never twice', async () => {
    const { calls, goTo, steps, state } = setUp({ engine: true });
    await calls[0].finish();
    expect(steps()).toEqual([0, 1]);
    goTo(1);
    expect([steps(), calls[1].signal.aborted]).toEqual([[0, 1], false]);
    await calls[1].finish();
    goTo(0);
    expect([state(), steps(), calls[2].signal.aborted]).toEqual(['shown', [0, 1, 2, 4], true]);
  });

  it('are kept for the plot that is shown and for its last twelve settings, and no others', async () => {
    const { calls, apply } = setUp();
    const show = async (number: number) => {
      const before = calls.length;
      apply({ type: 'setExpressions', expressions: [{ name: 'e', definition: `${number}` }] });
      await calls[before]?.finish();
      return calls.length > before ? 'asked' : 'kept';
    };
    for (let number = 0; number < 15; number++) await show(number);
    expect([await show(3), await show(1), await show(14)]).toEqual(['kept', 'asked', 'kept']);
  });

  it('are forgotten, oldest first, beyond the size of the cache', async () => {
    const { calls, goTo, steps } = setUp({ maxBytes: 25_000 });
    for (const step of [0, 1, 2]) {
      goTo(step);
      await calls[step].finish();
    }
    goTo(1);
    goTo(0);
    expect(steps()).toEqual([0, 1, 2, 0]);
  });
});

describe.each([1, 0])('a reduced plot (depth %i)', (depth) => {
  /** Looks down at a point of the unit square. */
  const camera = (zoom: number, x = 0.5) =>
    matrix([2 * zoom, 0, 0, 0, 0, 2 * zoom, 0, 0, 0, 0, depth, 0, -2 * zoom * x, -zoom, 0, 1]);
  const rest = () => vi.advanceTimersByTimeAsync(1000);
  async function reducedPlot() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const rig = setUp({ engine: true });
    await rig.calls[0].finish({ reduced: true, triangles: 1000, bounds: [0, 1, 0, 1, 0, 0] });
    return { ...rig, closeUps: () => rig.calls.filter(({ request }) => request.within) };
  }

  it('is refined where the camera looks, for as long as it looks there', async () => {
    const { loader, closeUps, notices } = await reducedPlot();
    loader.look(camera(1));
    await rest();
    expect(closeUps()).toEqual([]);
    loader.look(camera(10));
    expect(notices()).toEqual(['Pseudocolor of rho is reduced to 1K triangles; refining what is in view']);
    await rest();
    await closeUps()[0].finish({ reduced: true, triangles: 900 });
    loader.look(camera(11, 0.505));
    await rest();
    expect([closeUps().length, ...notices()]).toEqual([
      1,
      'Pseudocolor of rho is reduced to 900 triangles in this view',
    ]);

    loader.look(camera(40));
    await rest();
    await closeUps()[1].finish({ reduced: false });
    loader.look(camera(300));
    await rest();
    expect([closeUps().length, ...notices()]).toEqual([2]);
    loader.look(camera(1));
    expect(notices()).toEqual(['Pseudocolor of rho is reduced to 1K triangles']);
  });

  it('drops a close-up that the camera or the slider has left', async () => {
    const { loader, closeUps, goTo } = await reducedPlot();
    for (const x of [0.1, 0.5, 0.9]) loader.look(camera(10, x));
    await rest();
    loader.look(camera(10, 0.2));
    await rest();
    goTo(3);
    await rest();
    expect(closeUps().map(({ signal }) => signal.aborted)).toEqual([true, true]);
  });
});

it('a saved image reuses a whole drawing, and asks again for one that was reduced', async () => {
  for (const reduced of [false, true]) {
    const { calls, pool, scene } = setUp();
    await calls[0].finish({ reduced });
    const fetching = pool.fetch(orderFor(scene, scene.plots[0])!, { triangleBudget: 1e7 });
    expect(calls).toHaveLength(reduced ? 2 : 1);
    await calls[1]?.finish();
    expect((await fetching).summary?.reduced).toBe(false);
  }
});
