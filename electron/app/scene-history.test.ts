import { expect, test } from 'vitest';
import { requestFor, requestKey } from '../../shared/scene/requests.ts';
import { sourceInfo } from '../../shared/scene/testing/source-info.ts';
import { sliderOf } from '../../shared/scene/time.ts';
import { SceneHistory } from './scene-history.ts';

function plotted(history, path, times = []) {
  return history.apply([
    { type: 'addSource', host: 'localhost', path, info: sourceInfo(times) },
    { type: 'addPlot', sourceId: '$0', viewId: 'view1', plotType: 'pseudocolor', variable: 'density' },
  ]);
}

const states = ({ scene }) => scene.plots.map((plot) => requestFor(scene, plot)?.pipeline.state ?? null);

test('a batch with one bad command changes nothing', () => {
  const history = new SceneHistory();
  const [, plotId] = plotted(history, '/a');
  const before = history.scene;
  const batch = [
    { type: 'addOperator', plotId, operatorType: 'Slice' },
    { type: 'updatePlot', plotId, attributes: { opacity: 2 } },
  ];
  expect(() => history.apply(batch)).toThrow('Pseudocolor.opacity must be at most 1, not 2.');
  expect(history.scene).toBe(before);
});

test('a drag undoes in one step and leaves the camera and time alone', () => {
  const history = new SceneHistory();
  const [, plotId] = plotted(history, '/a', [0, 1, 2]);
  for (const opacity of [0.9, 0.5]) history.apply([{ type: 'updatePlot', plotId, attributes: { opacity } }], 'drag');
  history.apply([{ type: 'setCamera', viewId: 'view1', view3D: { imageZoom: 4 } }]);
  history.apply([{ type: 'setTime', viewId: 'view1', state: 2 }]);
  history.undo();
  expect(history.scene.plots[0].attributes.opacity).toBe(1);
  expect(history.scene.views[0]).toMatchObject({ view3D: { imageZoom: 4 }, state: 2 });
  history.redo();
  expect(history.scene.plots[0].attributes.opacity).toBe(0.5);
  expect(history.state.value.canRedo).toBe(false);
});

test('sources share the slider by time, and one is not drawn before its first', () => {
  const history = new SceneHistory();
  plotted(history, '/volume', [0, 0.1, 0.2, 0.4]);
  history.apply([{ type: 'setTime', viewId: 'view1', state: 3 }]);
  plotted(history, '/horizon', [Math.fround(0.2), 0.3]);
  expect(sliderOf(history.scene, 'view1').times).toEqual([0, 0.1, 0.2, 0.3, 0.4]);
  expect(history.scene.views[0].state).toBe(4);
  const walk = [0, 1, 2, 3, 4].map((state) => {
    history.apply([{ type: 'setTime', viewId: 'view1', state }]);
    return states(history);
  });
  expect(walk).toEqual([
    [0, null],
    [1, null],
    [2, 0],
    [2, 1],
    [3, 1],
  ]);
});

test('a source whose times repeat goes by step number, so that every step can be reached', () => {
  const history = new SceneHistory();
  plotted(history, '/a', [0, 0, 0]);
  history.apply([{ type: 'setTime', viewId: 'view1', state: 1 }]);
  expect(states(history)).toEqual([1]);
  expect(() => history.apply([{ type: 'setTime', viewId: 'view1', state: 3 }])).toThrow('steps are 0 to 2');
});

test('colours do not change the request, and a slice follows its axis in the order assigned', () => {
  const history = new SceneHistory();
  const [, plotId] = plotted(history, '/a');
  const request = () => requestFor(history.scene, history.scene.plots[0]);
  const before = request();
  history.apply([{ type: 'updatePlot', plotId, attributes: { colorTableName: 'gray', scaling: 'Log' } }]);
  expect(request()).toEqual(before);
  history.apply([
    { type: 'addOperator', plotId, operatorType: 'Slice', attributes: { normal: [1, 1, 0], axisType: 'XAxis' } },
    { type: 'addOperator', plotId, operatorType: 'Slice', attributes: { axisType: 0, normal: [1, 1, 0] } },
  ]);
  expect(request().pipeline.operators.map(({ attributes }) => attributes.normal)).toEqual([
    [-1, 0, 0],
    [1, 1, 0],
  ]);
});

test("a view's settings are checked, and a nested one is filled in", () => {
  const history = new SceneHistory();
  history.apply([{ type: 'updateView', viewId: 'view1', annotation: { axes3D: { triadFlag: false } } }]);
  expect(history.scene.views[0].annotation).toEqual({
    axes3D: expect.objectContaining({ triadFlag: false, bboxFlag: true }),
  });
  expect(() => history.apply([{ type: 'setCamera', viewId: 'view1', view3D: { focus: [1, 2] } }])).toThrow('3 numbers');
});

test('new steps are no edit: they keep the chosen step and its drawing, and undo does not lose them', () => {
  const history = new SceneHistory();
  const [sourceId, plotId] = plotted(history, '/a');
  const grow = (keys: string) => {
    const info = { ...sourceInfo(), timeSteps: keys.length, stepKeys: [...keys] };
    history.apply([{ type: 'setSteps', sourceId, info }]);
  };
  const drawn = ({ scene }) => requestKey(requestFor(scene, scene.plots[0]), scene.sources[0].revision);
  grow('abc');
  history.apply([{ type: 'setTime', viewId: 'view1', state: 2 }]);
  const before = drawn(history);
  history.apply([{ type: 'updatePlot', plotId, attributes: { opacity: 0.5 } }]);
  history.apply([{ type: 'updatePlot', plotId, attributes: { opacity: 0.25 } }]);
  history.undo();
  grow('bcde');
  expect([states(history), drawn(history), history.state.value.canRedo]).toEqual([[1], before, true]);
  history.undo();
  const { plots, sources } = history.scene;
  expect([plots[0].attributes.opacity, sources[0].info.timeSteps, drawn(history)]).toEqual([1, 4, before]);
  grow('bc');
  expect(drawn(history)).not.toBe(before);
});
