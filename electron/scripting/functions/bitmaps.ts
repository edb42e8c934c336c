import { PNG } from 'pngjs';

/* The uncompressed image formats that a browser cannot write. */

function rowsOf(png: Uint8Array, channels: number[]): { width: number; height: number; rows: Buffer[] } {
  const { width, height, data } = PNG.sync.read(Buffer.from(png));
  const rows = Array.from({ length: height }, (_, y) => {
    const row = Buffer.alloc(3 * width);
    for (let i = 0; i < row.length; i++) row[i] = data[4 * (y * width + Math.floor(i / 3)) + channels[i % 3]];
    return row;
  });
  return { width, height, rows };
}

/** Little-endian numbers, each with its size in bytes. */
function packed(...numbers: [value: number, bytes: number][]): Buffer {
  return Buffer.concat(
    numbers.map(([value, bytes]) => {
      const buffer = Buffer.alloc(bytes);
      buffer.writeUIntLE(value, 0, bytes);
      return buffer;
    }),
  );
}

export function asPpm(png: Uint8Array): Buffer {
  const { width, height, rows } = rowsOf(png, [0, 1, 2]);
  return Buffer.concat([Buffer.from(`P6\n${width} ${height}\n255\n`), ...rows]);
}

/** Encapsulated, with a point to a pixel. */
export function asPostScript(png: Uint8Array): Buffer {
  const { width, height, rows } = rowsOf(png, [0, 1, 2]);
  const header = [
    '%!PS-Adobe-3.0 EPSF-3.0',
    `%%BoundingBox: 0 0 ${width} ${height}`,
    '%%EndComments',
    `/pixel 3 string def ${width} ${height} scale`,
    `${width} ${height} 8 [${width} 0 0 -${height} 0 ${height}] {currentfile pixel readhexstring pop} false 3 colorimage`,
  ];
  const lines = rows.map((row) => Buffer.from(row.toString('hex').replace(/.{1,72}/g, '$&\n')));
  return Buffer.concat([Buffer.from(`${header.join('\n')}\n`), ...lines, Buffer.from('showpage\n%%EOF\n')]);
}

export function asBmp(png: Uint8Array): Buffer {
  const { width, height, rows } = rowsOf(png, [2, 1, 0]);
  const pixels = Buffer.concat(rows.reverse().flatMap((row) => [row, Buffer.alloc(width % 4)]));
  const start = 54;
  const header = packed(
    [start + pixels.length, 4],
    [0, 4],
    [start, 4],
    [40, 4],
    [width, 4],
    [height, 4],
    [1, 2],
    [24, 2],
  );
  return Buffer.concat([Buffer.from('BM'), header, Buffer.alloc(24), pixels]);
}

export function asTiff(png: Uint8Array): Buffer {
  const { width, height, rows } = rowsOf(png, [0, 1, 2]);
  const [SHORT, LONG, bitsAt, pixelsAt] = [3, 4, 8, 14];
  const bytes = 3 * width * height;
  const tags = {
    imageWidth: [256, LONG, 1, width],
    imageLength: [257, LONG, 1, height],
    bitsPerSample: [258, SHORT, 3, bitsAt],
    uncompressed: [259, SHORT, 1, 1],
    rgb: [262, SHORT, 1, 2],
    stripOffsets: [273, LONG, 1, pixelsAt],
    samplesPerPixel: [277, SHORT, 1, 3],
    rowsPerStrip: [278, LONG, 1, height],
    stripByteCounts: [279, LONG, 1, bytes],
  };
  const entries = Object.values(tags).map(([tag, type, count, value]) =>
    packed([tag, 2], [type, 2], [count, 4], [value, 4]),
  );
  const header = packed([42, 2], [pixelsAt + bytes + (bytes % 2), 4], [8, 2], [8, 2], [8, 2]);
  return Buffer.concat([
    Buffer.from('II'),
    header,
    ...rows,
    Buffer.alloc(bytes % 2),
    packed([entries.length, 2]),
    ...entries,
    packed([0, 4]),
  ]);
}
