/** vtk.js hands out units from 0, and is given no textures of its own. */
export const UNITS = {
  table: { unit: 1 },
  peeledDepth: { unit: 2 },
  solidDepth: { unit: 3 },
  layerDepth: { unit: 4 },
  layer: { unit: 5 },
  gathered: { unit: 6 },
  grid: { unit: 7 },
};

export function bindTexture(
  gl: WebGL2RenderingContext,
  { unit }: { unit: number },
  texture: WebGLTexture,
  target: number = gl.TEXTURE_2D,
): void {
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(target, texture);
}

/** Leaves it bound to unit 0. */
export function createTexture(
  gl: WebGL2RenderingContext,
  target: number = gl.TEXTURE_2D,
  filter: number = gl.NEAREST,
): WebGLTexture {
  const texture = gl.createTexture();
  bindTexture(gl, { unit: 0 }, texture, target);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(target, gl.TEXTURE_MAG_FILTER, filter);
  for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R])
    gl.texParameteri(target, wrap, gl.CLAMP_TO_EDGE);
  return texture;
}

const ROW = 256;

/** The colour table in use, in rows of 256 entries. */
export class TableTexture {
  private readonly texture: WebGLTexture;
  private loaded?: Uint8Array;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.texture = createTexture(gl);
  }

  use(table: Uint8Array): void {
    if (table === this.loaded) return;
    const { gl } = this;
    const rows = Math.ceil(table.length / 4 / ROW);
    const padded = new Uint8Array(rows * ROW * 4);
    padded.set(table);
    bindTexture(gl, UNITS.table, this.texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, ROW, rows, 0, gl.RGBA, gl.UNSIGNED_BYTE, padded);
    this.loaded = table;
  }
}
