import { mat4 } from 'gl-matrix';
import { diagonalOf, sidesOf } from '../../../shared/bounds.ts';
import { FarglassError } from '../../../shared/errors.ts';
import { clamp } from '../../../shared/numbers.ts';
import { scaled } from '../../../shared/vectors.ts';
import { type Grid, valueAt } from '../geometry/parts.ts';
import { matrix } from '../math.ts';
import { positionOf } from '../plots/color-scale.ts';
import type { Cloud } from '../plots/layer.ts';
import { ScreenPass } from './screen-pass.ts';
import { bindTexture, createTexture, type TableTexture, UNITS } from './textures.ts';
import type { GlWindow } from './vtk-types.ts';

/** Lengths are in diagonals of the grid, from its lowest corner. */
const CAST = `
uniform highp sampler3D grid;
uniform sampler2D table;
uniform highp sampler2D peeledDepth;
uniform highp sampler2D layerDepth;
uniform highp sampler2D solidDepth;
uniform mat4 clipToGrid;
uniform vec3 sides;
uniform float spacing;
uniform float density;
uniform vec4 lighting;

vec3 pointAt(float depth) {
  vec4 point = clipToGrid * vec4(place, depth * 2.0 - 1.0, 1.0);
  return point.xyz / point.w;
}

vec3 shaded(vec3 color, vec3 at, vec3 texel, vec3 ray) {
  vec3 slope = vec3(
    textureLod(grid, at + vec3(texel.x, 0, 0), 0.0).r - textureLod(grid, at - vec3(texel.x, 0, 0), 0.0).r,
    textureLod(grid, at + vec3(0, texel.y, 0), 0.0).r - textureLod(grid, at - vec3(0, texel.y, 0), 0.0).r,
    textureLod(grid, at + vec3(0, 0, texel.z), 0.0).r - textureLod(grid, at - vec3(0, 0, texel.z), 0.0).r
  ) / (2.0 * texel * sides);
  float steepness = length(slope);
  float facing = abs(dot(slope, ray)) / max(steepness, 1e-6);
  vec3 lit = color * (lighting.x + lighting.y * facing) + lighting.z * pow(max(facing, 1e-6), lighting.w);
  // Where the field is flat its gradient is noise.
  return mix(color, min(lit, 1.0), smoothstep(0.0, 1.0, steepness));
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float nearDepth = texelFetch(peeledDepth, pixel, 0).r;
  float farDepth = min(texelFetch(layerDepth, pixel, 0).r, texelFetch(solidDepth, pixel, 0).r);
  vec3 start = pointAt(0.0);
  vec3 ray = normalize(pointAt(1.0) - start);
  vec3 safeRay = mix(ray, vec3(1e-9), lessThan(abs(ray), vec3(1e-9)));
  vec3 entries = min(-start / safeRay, (sides - start) / safeRay);
  vec3 exits = max(-start / safeRay, (sides - start) / safeRay);
  float from = max(dot(pointAt(nearDepth) - start, ray), max(entries.x, max(entries.y, entries.z)));
  float to = min(dot(pointAt(farDepth) - start, ray), min(exits.x, min(exits.y, exits.z)));
  if (nearDepth >= farDepth || from >= to) discard;

  // Each pixel's samples lie on one lattice, whichever stretch of its ray this is. Shifting it hides banding.
  float shift = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
  float first = ceil(from / spacing - shift);
  int count = int(ceil(to / spacing - shift) - first);
  vec3 texel = 1.0 / vec3(textureSize(grid, 0));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < count && sum.a < 0.996; i++) {
    vec3 at = (start + ray * (first + float(i) + shift) * spacing) / sides * (1.0 - texel) + 0.5 * texel;
    vec2 value = textureLod(grid, at, 0.0).rg;
    if (value.g < 0.5) continue;
    vec4 color = texelFetch(table, ivec2(clamp(value.r / value.g * 256.0, 0.0, 255.0), 0), 0);
    if (color.a == 0.0) continue;
    if (lighting.w >= 0.0) color.rgb = shaded(color.rgb, at, texel, ray);
    float alpha = 1.0 - pow(max(1.0 - color.a, 1e-9), density * spacing);
    sum += (1.0 - sum.a) * alpha * vec4(color.rgb, 1.0);
  }
  gl_FragData[0] = sum;
}`;

const MOST_SAMPLES = 4000;

/** Ray casts volumes over a stretch of depth, so that they blend with the translucent surfaces within them. */
export class CloudCaster {
  private readonly pass: ScreenPass;
  private readonly textures = new Map<Grid, { texture: WebGLTexture; scaling: string }>();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    glWindow: GlWindow,
    private readonly tables: TableTexture,
  ) {
    this.pass = new ScreenPass(gl, glWindow, CAST);
  }

  /** `sampleShare` thins the samples, which makes the picture grainier but no fainter. */
  draw(cloud: Cloud, worldToClip: mat4, sampleShare: number): void {
    const { bounds } = cloud.grid;
    const diagonal = diagonalOf(bounds);
    const gridToWorld = matrix([
      diagonal,
      0,
      0,
      0,
      0,
      diagonal,
      0,
      0,
      0,
      0,
      diagonal,
      0,
      bounds[0],
      bounds[2],
      bounds[4],
      1,
    ]);
    const clipToGrid = mat4.invert(matrix(), mat4.multiply(matrix(), worldToClip, gridToWorld));
    if (!clipToGrid) return;
    bindTexture(this.gl, UNITS.grid, this.textureOf(cloud), this.gl.TEXTURE_3D);
    this.tables.use(cloud.scale.table);
    this.pass.run({
      clipToGrid,
      sides: scaled(sidesOf(bounds), 1 / diagonal),
      spacing: 1 / clamp(cloud.samplesPerRay * sampleShare, 16, MOST_SAMPLES),
      density: cloud.density,
      lighting: cloud.lighting ?? [0, 0, 0, -1],
    });
  }

  keepOnly(grids: Set<object>): void {
    for (const [grid, { texture }] of this.textures) {
      if (grids.has(grid)) continue;
      this.gl.deleteTexture(texture);
      this.textures.delete(grid);
    }
  }

  /** Holds each sample's position in the table, and whether it is inside the mesh. */
  private textureOf({ grid, scale }: Cloud): WebGLTexture {
    const { gl } = this;
    const scaling = JSON.stringify([scale.range, scale.log, scale.skew]);
    const known = this.textures.get(grid);
    if (known?.scaling === scaling) return known.texture;
    const limit: number = gl.getParameter(gl.MAX_3D_TEXTURE_SIZE);
    if (Math.max(...grid.dimensions) > limit) {
      throw new FarglassError(`This GPU draws volumes of at most ${limit} samples a side.`, {
        hint: 'Ask for fewer grid samples.',
      });
    }
    const texels = new Float32Array(grid.samples.values.length * 2);
    for (let i = 0; i < grid.samples.values.length; i++) {
      const value = valueAt(grid.samples, i);
      if (Number.isNaN(value)) continue;
      texels[i * 2] = clamp(positionOf(scale, value), -1, 2);
      texels[i * 2 + 1] = 1;
    }
    if (known) gl.deleteTexture(known.texture);
    const texture = createTexture(gl, gl.TEXTURE_3D, gl.LINEAR);
    gl.texImage3D(gl.TEXTURE_3D, 0, gl.RG16F, ...grid.dimensions, 0, gl.RG, gl.FLOAT, texels);
    this.textures.set(grid, { texture, scaling });
    return texture;
  }
}
