import type { Attributes } from '../../../shared/definitions/fields.ts';
import { toFailure } from '../../../shared/errors.ts';
import { app } from '../../connection.ts';
import type { Images } from '../picture.ts';

/** The files that a view's annotation shows. */
export function imagePathsOf({ images = [], backgroundMode, backgroundImage }: Attributes): string[] {
  const paths = (images as Attributes[]).map(({ visible, image }) => visible && image);
  return [...new Set([...paths, backgroundMode === 'Image' && backgroundImage])].filter(Boolean) as string[];
}

export async function readImages(paths: string[]): Promise<Images> {
  const images: Images = { byPath: new Map(), problems: [] };
  for (const path of paths) {
    try {
      const { bytes } = await app.call('image.read', { path });
      // Colours stay as they are in the file, so that a transparency colour matches.
      images.byPath.set(path, await createImageBitmap(new Blob([bytes as BlobPart]), { colorSpaceConversion: 'none' }));
    } catch (error) {
      images.problems.push(error instanceof DOMException ? `The image ${path} is damaged.` : toFailure(error).message);
    }
  }
  return images;
}
