import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SceneHistory } from '../../electron/app/scene-history.ts';
import { tableOfHex } from '../../shared/color/control-points.ts';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import { OPERATORS } from '../../shared/definitions/operators/all.ts';
import { Annotation } from '../../shared/definitions/views/annotation.ts';
import { View3D } from '../../shared/definitions/views/cameras.ts';
import { Rendering } from '../../shared/definitions/views/rendering.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { parseSession } from '../../shared/scene/session-file.ts';
import { scriptOf } from '../../shared/scripting/record.ts';
import { writeSlab } from '../specs/support/slab.ts';
import { scratchFolder } from '../support/cli.ts';
import { needsPython, runScript } from './support.ts';

/** Without ids, and with every default filled in. */
const essence = ({ plots, views, expressions, colorTables }: Scene) => ({
  expressions,
  colorTables,
  views: views.map(({ id, state, view3D, annotation, rendering = {} }) => ({
    rendering: completeAttributes(Rendering, rendering),
    state,
    view3D,
    annotation: completeAttributes(Annotation, annotation),
    plots: plots
      .filter(({ viewId }) => viewId === id)
      .map(({ type, variable, attributes, visible, subsets, operators, legend, marks }) => [
        legend,
        marks,
        type,
        variable,
        attributes,
        visible,
        subsets,
        operators.map((one) => [one.type, one.attributes]),
      ]),
  })),
});

test.runIf(needsPython('Record'))(
  'a recorded script rebuilds two views, with every operator and awkward text',
  async () => {
    const cwd = scratchFolder();
    writeSlab(join(cwd, 'it\'s "here"'));
    const sessionAfter = async (text: string): Promise<Scene> => {
      const { stderr } = await runScript(`${text}\nSaveSession("scene.farglass")`, { cwd });
      expect(stderr).toBe('');
      return parseSession('scene', readFileSync(join(cwd, 'scene.farglass')));
    };
    const history = new SceneHistory();
    history.replace(await sessionAfter(`OpenDatabase('''it's "here"/slab.pvd''')`));
    const [sourceId, viewId] = [history.scene.sources[0].id, 'view1'];
    const table = tableOfHex('ff0000 00ff00 0000ff', { smoothing: 'None' });
    const view3D = completeAttributes(View3D, { viewNormal: [1 / 3, 1e-9, 2], parallelScale: 7 });
    const texts = [{ text: 'a "b"\n\\ é', height: 0.1, name: 'title' }];
    const images = [{ name: 'logo', maintainAspectRatio: false, width: 20, height: 30 }];
    const lines3D = [{ name: 'axis', arrow2: true }];
    const lights = [{ type: 'Ambient', brightness: 0.25 }, { direction: [1, 2, 3] }];
    history.apply([
      {
        type: 'addPlot',
        sourceId,
        viewId,
        plotType: 'Contour',
        variable: 'ramp',
        attributes: { contourValue: [0.1], multiColor: { colors: [{ color: [1, 2, 3, 4] }] } },
      },
      {
        type: 'addPlot',
        sourceId,
        viewId,
        plotType: 'Volume',
        variable: 'ramp',
        attributes: { colorControlPoints: table },
      },
      { type: 'addPlot', sourceId, viewId, plotType: 'Pseudocolor', variable: 'operators/IntegralCurve/flow' },
      { type: 'addView' },
      { type: 'addPlot', sourceId, viewId: '$3', plotType: 'Mesh', variable: 'mesh' },
      { type: 'setExpressions', expressions: [{ name: 'flow', definition: '{ramp, 1, 1}' }] },
      { type: 'setColorTable', name: 'mine', table },
      { type: 'updatePlot', plotId: '$0', subsets: { domainsOff: [2], levelsOff: [], materialsOff: [] } },
      {
        type: 'addOperator',
        plotId: '$0',
        operatorType: 'Slice',
        attributes: { axisType: 'XAxis', flip: true, normal: [0, -1, 0], project2d: false },
      },
      ...['$1', '$2', '$4'].map((plotId) => ({ type: 'updatePlot', plotId, visible: false }) as const),
      ...OPERATORS.map(
        ({ name, interactiveDefaults }) =>
          ({ type: 'addOperator', plotId: '$4', operatorType: name, attributes: interactiveDefaults }) as const,
      ),
      {
        type: 'updatePlot',
        plotId: '$0',
        legend: { numTicks: 5, orientation: 'HorizontalTop' },
        marks: [{ label: 'A', points: [[1, 2, 3]] }],
      },
      { type: 'setCamera', viewId, view3D },
      { type: 'setTime', viewId, state: 1 },
      {
        type: 'updateView',
        viewId,
        rendering: { specularFlag: true, lights },
        annotation: { texts, images, lines3D, axes3D: { xAxis: { title: { userTitle: true, title: 'r' } } } },
      },
    ]);
    expect(essence(await sessionAfter(scriptOf(history.scene, {}, {})))).toEqual(essence(history.scene));
  },
);
