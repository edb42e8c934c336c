import type { ScriptPageMethods } from '../../../shared/protocol/scripting.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import type { Saved } from './save-view.ts';
import { checkImageSize, encodeImage, loadPicture, paintImage, reportOf } from './snapshot.ts';

/** Several views in one image, over white. */
export async function saveSheet(
  { scene, panels, size, format, quality, clear }: ScriptPageMethods['views.save']['params'],
  signal: AbortSignal,
): Promise<Saved> {
  for (const one of [size, ...panels]) checkImageSize(one);
  const sheet = Object.assign(document.createElement('canvas'), size);
  const context = sheet.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = '#fff';
  if (!clear) context.fillRect(0, 0, size.width, size.height);
  const canvas = document.createElement('canvas');
  const problems: string[] = [];
  let reduced = false;
  for (const panel of panels) {
    const picture = await loadPicture(scene, panel.viewId, { signal });
    await paintImage(canvas, picture, viewOf(scene, panel.viewId), panel, { clear });
    context.globalAlpha = panel.opacity;
    context.drawImage(canvas, panel.x, panel.y);
    reduced ||= reportOf(picture).reduced;
    problems.push(...picture.images.problems);
  }
  return { reduced, problems, file: await encodeImage(sheet, `image/${format}`, quality) };
}
