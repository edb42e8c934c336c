import { describeIgnored } from '../../shared/attribute-files/attribute-file.ts';
import type { WindowMethods } from '../../shared/protocol/app.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { EngineMethods } from '../../shared/protocol/engine.ts';
import type { Caller } from '../../shared/rpc/methods.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { emptyScene } from '../../shared/scene/document.ts';
import { SceneHistory } from '../app/scene-history.ts';
import type { Setup, Shot } from '../follow/cycle-images.ts';
import { type ImageChoices, sourceAt } from '../follow/scene-setup.ts';
import type { AscentActions } from './actions.ts';
import { requireScenes } from './load.ts';
import { addPlots, cameraCommand, type FittedPlot, fitPlots } from './scene-commands.ts';

export interface DrawingContext {
  page: Caller<WindowMethods>;
  engine(host: string): Caller<EngineMethods>;
  signal: AbortSignal;
  warn(message: string): void;
}

/** Every render of every scene. `images` serves where the file gives no name or size. */
export function actionsSetup(actions: AscentActions, images: ImageChoices, context: DrawingContext): Setup {
  const { page, signal, warn } = context;
  const ignored = describeIgnored(actions.ignored);
  requireScenes(actions, ignored);
  if (ignored) warn(`These have no effect in ${actions.file}:\n${ignored}`);
  return async (step) => {
    const { state, cycle } = step;
    const source = sourceAt(step, 'source');
    return actions.scenes.flatMap((scene) => {
      const expressions: NamedExpression[] = [];
      let fitted: Promise<FittedPlot[]> | undefined;
      return scene.renders.map(
        (render): Shot => ({
          name: render.name ?? images.name,
          size: { width: render.size.width ?? images.size.width, height: render.size.height ?? images.size.height },
          cinema: render.cinema,
          clear: render.clear,
          async prepare() {
            fitted ??= fitPlots(scene, {
              source,
              state,
              cycle,
              expressions,
              engine: context.engine(step.host),
              signal,
              warn,
            });
            const plots = await fitted;
            const history = new SceneHistory();
            history.replace({ ...emptyScene(), sources: [source], expressions });
            const viewId = history.scene.views[0].id;
            const commands: Command[] = [{ type: 'updateView', viewId, annotation: render.annotation }];
            addPlots(commands, plots, source.id, viewId, render);
            history.apply([...commands, { type: 'setTime', viewId, state }]);
            const summaries = await page.call('view.load', { scene: history.scene, viewId }, { signal });
            history.apply([cameraCommand(viewId, render, Object.values(summaries))]);
            return { scene: history.scene, viewId };
          },
        }),
      );
    });
  };
}
