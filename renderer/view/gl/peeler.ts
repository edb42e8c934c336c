import type { Size } from '../math.ts';
import { ScreenPass } from './screen-pass.ts';
import { bindTexture, createTexture, UNITS } from './textures.ts';
import type { GlWindow } from './vtk-types.ts';

const PROBE_SIZE = 32;

const copyOf = (name: string): string => `
uniform sampler2D ${name};
void main() { gl_FragData[0] = texelFetch(${name}, ivec2(gl_FragCoord.xy), 0); }`;

/** Marks each block of pixels in which the last layer has something that can still be seen. */
const PROBE = `
uniform sampler2D layer;
uniform sampler2D gathered;
void main() {
  ivec2 size = textureSize(layer, 0);
  ivec2 block = size / ${PROBE_SIZE} + 1;
  ivec2 start = ivec2(gl_FragCoord.xy) * block;
  ivec2 end = min(start + block, size);
  float found = 0.0;
  for (int y = start.y; y < end.y; y += 2) {
    for (int x = start.x; x < end.x; x += 2) {
      if (texelFetch(layer, ivec2(x, y), 0).a > 0.0 && texelFetch(gathered, ivec2(x, y), 0).a < 0.996) found = 1.0;
    }
  }
  gl_FragData[0] = vec4(found);
}`;

interface PeelWork {
  drawSolid(): void;
  /** Absent when there are only clouds. */
  drawTranslucent?: () => void;
  /** Adds the clouds between `peeledDepth` and the nearer of `layerDepth` and `solidDepth`. */
  drawClouds(): void;
  /** Layers beyond this many are blended in no particular order. */
  mostLayers: number;
}

type Targets = Record<'solidDepth' | 'depthA' | 'depthB' | 'layer' | 'gathered' | 'probe', WebGLTexture>;

/**
 * Depth peeling: blends translucent surfaces, and the clouds between them, exactly from front to back.
 * vtk.js's own pass takes a weighted mean, in which nested shells lose their order.
 */
export class Peeler {
  private readonly framebuffer: WebGLFramebuffer;
  private readonly passes: Record<'layer' | 'gathered' | 'probe', ScreenPass>;
  private allocated?: Size & { targets: Targets };

  constructor(
    private readonly gl: WebGL2RenderingContext,
    glWindow: GlWindow,
  ) {
    this.framebuffer = gl.createFramebuffer();
    const pass = (source: string): ScreenPass => new ScreenPass(gl, glWindow, source);
    this.passes = { layer: pass(copyOf('layer')), gathered: pass(copyOf('gathered')), probe: pass(PROBE) };
  }

  /** Blends the result over the canvas. */
  run(size: Size, { drawSolid, drawTranslucent, drawClouds, mostLayers }: PeelWork): void {
    const { gl } = this;
    const { solidDepth, depthA, depthB, layer, gathered, probe } = this.targetsFor(size);
    bindTexture(gl, UNITS.solidDepth, solidDepth);
    bindTexture(gl, UNITS.layer, layer);
    bindTexture(gl, UNITS.gathered, gathered);
    this.clear(layer, solidDepth, 1);
    drawSolid();
    let [peeled, current] = [depthA, depthB];
    this.clear(gathered, peeled, 0);
    gl.blendFunc(gl.ONE_MINUS_DST_ALPHA, gl.ONE);

    for (let count = 0; ; count++) {
      const last = !drawTranslucent || count === mostLayers;
      bindTexture(gl, UNITS.peeledDepth, peeled);
      bindTexture(gl, UNITS.layerDepth, current);
      this.clear(layer, current, 1);
      if (!last) drawTranslucent();
      this.attach(gathered, null);
      gl.enable(gl.BLEND);
      drawClouds();
      if (last) drawTranslucent?.();
      else this.passes.layer.run();
      gl.disable(gl.BLEND);
      if (last) break;
      // What the probe's stride missed is still blended by the last round.
      if (!this.anythingLeft(probe, size)) count = mostLayers - 1;
      [peeled, current] = [current, peeled];
    }

    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.passes.gathered.run();
    gl.disable(gl.BLEND);
  }

  private anythingLeft(probe: WebGLTexture, { width, height }: Size): boolean {
    const { gl } = this;
    const marks = new Uint8Array(PROBE_SIZE * PROBE_SIZE * 4);
    this.attach(probe, null);
    gl.viewport(0, 0, PROBE_SIZE, PROBE_SIZE);
    this.passes.probe.run();
    gl.readPixels(0, 0, PROBE_SIZE, PROBE_SIZE, gl.RGBA, gl.UNSIGNED_BYTE, marks);
    gl.viewport(0, 0, width, height);
    return marks.some(Boolean);
  }

  private attach(color: WebGLTexture, depth: WebGLTexture | null): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, color, 0);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, depth, 0);
  }

  private clear(color: WebGLTexture, depth: WebGLTexture, to: number): void {
    const { gl } = this;
    this.attach(color, depth);
    gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
    gl.clearBufferfv(gl.DEPTH, 0, [to]);
  }

  private targetsFor({ width, height }: Size): Targets {
    const { gl, allocated } = this;
    if (allocated?.width === width && allocated.height === height) return allocated.targets;
    for (const texture of Object.values(allocated?.targets ?? {})) gl.deleteTexture(texture);
    const make = (format: number, across = width, down = height): WebGLTexture => {
      const texture = createTexture(gl);
      gl.texStorage2D(gl.TEXTURE_2D, 1, format, across, down);
      return texture;
    };
    const floats = gl.getExtension('EXT_color_buffer_float') ?? gl.getExtension('EXT_color_buffer_half_float');
    const colorFormat = floats ? gl.RGBA16F : gl.RGBA8;
    const targets = {
      solidDepth: make(gl.DEPTH_COMPONENT32F),
      depthA: make(gl.DEPTH_COMPONENT32F),
      depthB: make(gl.DEPTH_COMPONENT32F),
      layer: make(colorFormat),
      gathered: make(colorFormat),
      probe: make(gl.RGBA8, PROBE_SIZE, PROBE_SIZE),
    };
    this.allocated = { width, height, targets };
    return targets;
  }
}
