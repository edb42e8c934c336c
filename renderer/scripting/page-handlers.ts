import type { ScriptPageMethods } from '../../shared/protocol/scripting.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { viewOf } from '../../shared/scene/lookup.ts';
import { frame } from '../view/camera/framing.ts';
import { saveView } from '../view/save/save-view.ts';
import { loadPicture } from '../view/save/snapshot.ts';
import { pickAt } from '../view/tools/pick.ts';

export const scriptPageHandlers: Handlers<ScriptPageMethods> = {
  async 'view.load'({ scene, viewId }, { signal }) {
    const { layers } = await loadPicture(scene, viewId, { signal });
    return Object.fromEntries(
      layers.flatMap(({ loaded: { plot, drawing } }) => (drawing.summary ? [[plot.id, drawing.summary]] : [])),
    );
  },
  async 'view.save'(request, { signal }) {
    const { file, reduced } = await saveView({ ...request, signal });
    return { bytes: new Uint8Array(await file.arrayBuffer()), reduced };
  },
  async 'view.pointAt'({ scene, viewId, size, pixel }, { signal }) {
    const picture = await loadPicture(scene, viewId, { signal });
    const framing = frame(picture, viewOf(scene, viewId), size);
    return framing.dimension === 1 ? null : (pickAt(picture, framing, pixel)?.point ?? null);
  },
};
