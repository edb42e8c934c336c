import type { SavedFile, ScriptPageMethods } from '../../shared/protocol/scripting.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { viewOf } from '../../shared/scene/lookup.ts';
import { frame } from '../view/camera/framing.ts';
import { type Saved, saveView } from '../view/save/save-view.ts';
import { saveSheet } from '../view/save/sheet.ts';
import { loadPicture } from '../view/save/snapshot.ts';
import { pickAt } from '../view/tools/pick.ts';

const asBytes = async ({ file, ...rest }: Saved): Promise<SavedFile> => ({
  ...rest,
  bytes: new Uint8Array(await file.arrayBuffer()),
});

export const scriptPageHandlers: Handlers<ScriptPageMethods> = {
  async 'view.load'({ scene, viewId }, { signal }) {
    const { layers } = await loadPicture(scene, viewId, { signal });
    return Object.fromEntries(
      layers.flatMap(({ loaded: { plot, drawing } }) => (drawing.summary ? [[plot.id, drawing.summary]] : [])),
    );
  },
  async 'view.save'(request, { signal }) {
    return asBytes(await saveView({ ...request, signal }));
  },
  async 'views.save'(request, { signal }) {
    return asBytes(await saveSheet(request, signal));
  },
  async 'view.pointAt'({ scene, viewId, size, pixel }, { signal }) {
    const picture = await loadPicture(scene, viewId, { signal });
    const framing = frame(picture, viewOf(scene, viewId), size);
    return framing.dimension === 1 ? null : (pickAt(picture, framing, pixel)?.point ?? null);
  },
};
