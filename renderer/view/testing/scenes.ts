import type { Attributes } from '../../../shared/definitions/fields.ts';
import { applyCommand } from '../../../shared/scene/apply.ts';
import type { Command } from '../../../shared/scene/commands.ts';
import { emptyScene, type Scene } from '../../../shared/scene/document.ts';

export const edited = (scene: Scene, ...commands: Command[]): Scene =>
  commands.reduce((before, command) => applyCommand(before, command).scene, scene);

/** One source, `source2`, whose step n is at time n, and its plots, `plot3` onwards. */
export function sceneWith(plots: { type: string; variable: string; attributes?: Attributes }[], timeSteps = 1): Scene {
  const times = Array.from({ length: timeSteps }, (_, step) => step);
  const info = {
    format: 'test',
    notes: [],
    timeSteps,
    times,
    cycles: [],
    meshes: [],
    variables: [],
    materials: [],
    expressions: [],
  };
  return edited(
    emptyScene(),
    { type: 'addSource', host: 'localhost', path: '/data/run.pvd', info },
    ...plots.map(
      ({ type, ...plot }): Command => ({
        type: 'addPlot',
        sourceId: 'source2',
        viewId: 'view1',
        plotType: type,
        ...plot,
      }),
    ),
  );
}
