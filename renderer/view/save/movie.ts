import { downloadZip } from 'client-zip';
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
} from 'mediabunny';
import { FarglassError } from '../../../shared/errors.ts';
import type { Size } from '../math.ts';
import { encodeImage } from './snapshot.ts';

/** Paints each frame on the canvas in turn, and gives its step. */
export type Frames = (canvas: HTMLCanvasElement, size: Size) => AsyncIterable<number>;

/** Numbered PNGs in one ZIP file, since a page can only offer files one at a time. */
export async function framesAsZip(frames: Frames, size: Size, name: string): Promise<Blob> {
  const canvas = document.createElement('canvas');
  const files: { name: string; input: Blob }[] = [];
  for await (const step of frames(canvas, size)) {
    files.push({ name: `${name}${String(step).padStart(4, '0')}.png`, input: await encodeImage(canvas) });
  }
  return downloadZip(files).blob();
}

export async function framesAsVideo(frames: Frames, wanted: Size, framesPerSecond: number): Promise<Blob> {
  // Video codecs want even sides.
  const size = { width: wanted.width + (wanted.width % 2), height: wanted.height + (wanted.height % 2) };
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9', 'av1'], size);
  if (!codec) {
    throw new FarglassError(`This computer cannot encode a video of ${size.width} by ${size.height} pixels.`, {
      hint: 'Try a smaller size, or save numbered PNGs.',
    });
  }
  const canvas = Object.assign(document.createElement('canvas'), size);
  const output = new Output({ format: new Mp4OutputFormat(), target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: framesPerSecond });
  await output.start();
  try {
    let count = 0;
    for await (const _ of frames(canvas, size)) await source.add(count++ / framesPerSecond, 1 / framesPerSecond);
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return new Blob([output.target.buffer as ArrayBuffer]);
}
