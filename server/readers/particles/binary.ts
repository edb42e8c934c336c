import { type ByteSource, readBytes } from '../io/input-file.ts';
import { type Frame, type FrameList, pointsOfAxes } from './frames.ts';

const HEADER_BYTES = 8;

/** Two integers, 3 and the number of particles; then for each time, as doubles: the time, every x, every y, every z. */
export async function scanBinary(source: ByteSource): Promise<FrameList> {
  const count = (await readBytes(source, 0, HEADER_BYTES)).readUInt32LE(4);
  const size = 8 * (1 + 3 * count);
  const frames: Frame[] = [];
  for (let start = HEADER_BYTES; start + size <= source.size; start += size) {
    frames.push({
      time: (await readBytes(source, start, 8)).readDoubleLE(),
      async read(file) {
        const values = new Float64Array((await readBytes(file, start + 8, size - 8)).buffer);
        const axes = [0, 1, 2].map((axis) => values.subarray(axis * count, (axis + 1) * count));
        return { points: await pointsOfAxes(axes), columns: [] };
      },
    });
  }
  return { frames, columns: [], notes: [] };
}
