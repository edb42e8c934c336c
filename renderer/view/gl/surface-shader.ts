import type { Lighting } from './lighting.ts';

export const SURFACE_FEATURES = ['COLORED', 'FADED', 'LIT', 'SIZED', 'ROUND', 'PEELED', 'SHINY', 'CUED'] as const;
export type SurfaceFeatures = Record<(typeof SURFACE_FEATURES)[number], boolean> & Pick<Lighting, 'lamps'>;

/** The `//VTK::` lines are filled in by vtk.js, which places the vertices and widens lines. */
const VERTEX = `
attribute vec4 vertexMC;
//VTK::Camera::Dec
//VTK::PositionVC::Dec
uniform float depthShift;

#ifdef LIT
attribute vec3 normalMC;
uniform mat3 worldToEye;
varying vec3 normal;
#endif
#ifdef CUED
uniform vec4 cue;
varying float remoteness;
#endif
#ifdef SIZED
attribute float sizeMC;
uniform vec2 sizeMap;
#endif
#ifdef FADED
attribute float opacityMC;
uniform vec2 fadeMap;
varying float fade;
#endif
#ifdef COLORED
attribute float colorMC;
// Slope, intercept, what to add before taking a logarithm, and whether to take one.
uniform vec4 colorMap;
varying float position;
varying float missing;

void placeInTable() {
  // Drivers may optimise isnan() away.
  missing = (floatBitsToUint(colorMC) & 0x7fffffffu) > 0x7f800000u ? 1.0 : 0.0;
  float value = missing > 0.0 ? 0.0 : clamp(colorMC, -3e38, 3e38);
  if (colorMap.w == 0.0) position = clamp(value * colorMap.x + colorMap.y, -1e6, 1e6);
  else if (value + colorMap.z > 0.0) position = log2(value + colorMap.z) * colorMap.x + colorMap.y;
  else position = -1.0;
}
#endif

void main() {
  //VTK::PositionVC::Impl
#ifdef CUED
  remoteness = dot(cue, gl_Position);
#endif
  gl_Position.z -= depthShift * gl_Position.w;
#ifdef LIT
  normal = worldToEye * normalMC;
#endif
#ifdef SIZED
  gl_PointSize *= abs(sizeMC * sizeMap.x + sizeMap.y);
#endif
#ifdef FADED
  fade = opacityMC * fadeMap.x + fadeMap.y;
#endif
#ifdef COLORED
  placeInTable();
#endif
}`;

const FRAGMENT = `
//VTK::Output::Dec
uniform vec4 solid;
uniform float opacity;

#ifdef LIT
varying vec3 normal;
#endif
#ifdef FADED
varying float fade;
#endif
#ifdef CUED
uniform vec3 haze;
varying float remoteness;
#endif
#ifdef PEELED
uniform highp sampler2D peeledDepth;
uniform highp sampler2D solidDepth;
#endif
#ifdef COLORED
varying float position;
varying float missing;
uniform sampler2D table;
uniform float tableSize;
uniform float skew;
uniform vec4 below;
uniform vec4 above;

vec4 tableColor() {
  if (missing > 0.0) return vec4(0.6, 0.6, 0.6, 1.0);
  if (position < -1e-5) return below;
  if (position > 1.00001) return above;
  float t = skew == 1.0 ? position : (pow(skew, position) - 1.0) / (skew - 1.0);
  // The nudge keeps a flat value that lies on the border of two entries from speckling.
  int entry = int(clamp(t * tableSize + 0.002, 0.0, tableSize - 1.0));
  return texelFetch(table, ivec2(entry & 255, entry >> 8), 0);
}
#endif

#ifdef SHINY
// Its colour and its power.
uniform vec4 specular;

vec3 highlight(vec3 n, vec3 toward) {
  if (dot(n, toward) <= 0.0) return vec3(0.0);
  return specular.rgb * pow(max(reflect(-toward, n).z, 0.0), specular.a);
}
#endif

#ifdef LAMPS
// GLSL has no empty arrays.
uniform vec3 towardLamp[LAMPS + 1];
uniform vec3 lampColor[LAMPS + 1];
uniform vec3 ambient;

vec3 shaded(vec3 color, vec3 n) {
  vec3 sum = color * ambient;
  for (int i = 0; i < LAMPS; i++) {
    sum += color * lampColor[i] * max(dot(n, towardLamp[i]), 0.0);
#ifdef SHINY
    sum += lampColor[i] * highlight(n, towardLamp[i]);
#endif
  }
  return min(sum, 1.0);
}
#else
// A key light from the upper left, a headlight and a weak fill. A face that looks at the camera keeps its colour.
vec3 shaded(vec3 color, vec3 n) {
  float key = max(dot(n, vec3(-0.36, 0.56, 0.746)), 0.0);
  float fill = max(dot(n, vec3(0.8, -0.3, 0.52)), 0.0);
#ifdef SHINY
  vec3 gloss = highlight(n, vec3(0.0, 0.0, 1.0));
#else
  float gloss = 0.14 * pow(max(dot(n, vec3(-0.193, 0.3, 0.934)), 0.0), 70.0);
#endif
  return min(color * (0.34 + 0.5 * key + 0.235 * abs(n.z) + 0.1 * fill) + gloss, 1.0);
}
#endif

void main() {
#ifdef PEELED
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  if (gl_FragCoord.z <= texelFetch(peeledDepth, pixel, 0).r + 2e-7) discard;
  if (gl_FragCoord.z >= texelFetch(solidDepth, pixel, 0).r) discard;
#endif
#ifdef COLORED
  vec4 color = tableColor();
#else
  vec4 color = solid;
#endif
#ifdef ROUND
  vec2 offset = gl_PointCoord * 2.0 - 1.0;
  if (dot(offset, offset) > 1.0) discard;
  color.rgb = shaded(color.rgb, vec3(offset.x, -offset.y, sqrt(1.0 - dot(offset, offset))));
#endif
#ifdef LIT
  color.rgb = shaded(color.rgb, normalize(gl_FrontFacing ? normal : -normal));
#endif
#ifdef CUED
  color.rgb = mix(color.rgb, haze, clamp(remoteness, 0.0, 1.0));
#endif
#ifdef PEELED
  color.a *= opacity;
#ifdef FADED
  color.a *= clamp(fade, 0.0, 1.0);
#endif
  if (color.a <= 0.0) discard;
  gl_FragData[0] = vec4(color.rgb * color.a, color.a);
#else
  gl_FragData[0] = vec4(color.rgb, 1.0);
#endif
}`;

export function surfaceShader(features: SurfaceFeatures): { VertexShaderCode: string; FragmentShaderCode: string } {
  const defines = SURFACE_FEATURES.filter((name) => features[name]).map((name) => `#define ${name}\n`);
  if (features.lamps !== undefined) defines.push(`#define LAMPS ${features.lamps}\n`);
  const head = `//VTK::System::Dec\n${defines.join('')}`;
  return { VertexShaderCode: head + VERTEX, FragmentShaderCode: head + FRAGMENT };
}
