import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import type { mat4 } from 'gl-matrix';
import type { Range, Rgba } from '../../../shared/values.ts';
import { type Channel, type Mesh, VERTICES_PER } from '../geometry/parts.ts';
import { colorAt, type Scaling } from '../plots/color-scale.ts';
import type { Item, Material } from '../plots/layer.ts';
import type { Lighting } from './lighting.ts';
import { type SurfaceFeatures, surfaceShader } from './surface-shader.ts';
import { type TableTexture, UNITS } from './textures.ts';
import { type Program, setUniforms, type Uniforms } from './vtk-types.ts';

export interface Placing {
  /** GL pixels to a layout pixel. */
  pixelRatio: number;
  /** Absent in a 2D view, which is not lit. */
  worldToEye?: number[];
  lighting?: Lighting;
  /** The plane of the depth cue, in clip coordinates. */
  cue?: number[];
  toWorld?: mat4;
  /** Towards the camera, to settle which of two coincident things is seen. */
  depthShift: number;
}

const SHADER_CHANNELS = ['color', 'opacity', 'size'];

export function isTranslucent({ mesh, material: { opacity, opacityRange, scale, color } }: Item): boolean {
  if (opacity < 1 || (opacityRange && mesh.channels.opacity)) return true;
  if (!scale || !mesh.channels.color) return color[3] < 255;
  return (
    [scale.below, scale.above].some((end) => end && end[3] < 255) ||
    scale.table.some((byte, i) => i % 4 === 3 && byte < 255)
  );
}

/** The vtk.js objects of one mesh. Colours are looked up on the GPU, so changing them uploads no geometry. */
export class SurfaceActor {
  readonly actor = vtkActor.newInstance({ forceOpaque: true });
  private readonly mapper = vtkMapper.newInstance({ scalarVisibility: false });
  private readonly polyData: vtkPolyData;
  private features = '';
  private uniforms: Uniforms = {};
  private table?: Uint8Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly gl: WebGL2RenderingContext,
    private readonly tables: TableTexture,
  ) {
    const roles = SHADER_CHANNELS.filter((role) => mesh.channels[role]);
    this.polyData = polyDataOf(mesh, roles);
    this.mapper.setInputData(this.polyData);
    this.mapper.setCustomShaderAttributes(roles);
    this.actor.setMapper(this.mapper);
    this.actor.setPosition(...mesh.origin);
  }

  /** Comes before each draw, since views that show the same data share this actor. */
  dress(material: Material, translucent: boolean, placing: Placing): void {
    const { pixelRatio, worldToEye, lighting, cue, toWorld, depthShift } = placing;
    const { channels, primitive } = this.mesh;
    const { scale, opacityRange } = material;
    const points = primitive === 'points';
    this.useShader({
      COLORED: Boolean(scale && channels.color),
      FADED: Boolean(opacityRange && channels.opacity),
      LIT: Boolean(material.lit && worldToEye && primitive === 'triangles'),
      SIZED: Boolean(points && channels.size),
      ROUND: points && material.roundPoints,
      PEELED: translucent,
      SHINY: Boolean(lighting?.shiny),
      CUED: Boolean(cue),
      lamps: lighting?.lamps,
    });
    if (toWorld) this.actor.setUserMatrix(toWorld);
    const property = this.actor.getProperty();
    if (points) property.setPointSize(Math.max(1, material.pointSize * pixelRatio));
    if (primitive === 'lines') property.setLineWidth(Math.max(1, Math.round(material.lineWidth * pixelRatio)));
    this.table = scale?.table;
    this.uniforms = {
      ...UNITS,
      ...lighting?.uniforms,
      ...(cue && { cue }),
      depthShift,
      solid: fractions(material.color),
      opacity: material.opacity,
      ...(worldToEye && { worldToEye }),
      ...(channels.size && { sizeMap: [channels.size.scale, channels.size.offset] }),
      ...(opacityRange && channels.opacity && { fadeMap: linearMap(channels.opacity, opacityRange, 1) }),
      ...(scale &&
        channels.color && {
          colorMap: colorMap(channels.color, scale),
          skew: scale.skew,
          tableSize: scale.table.length / 4,
          below: fractions(scale.below ?? colorAt(scale, 0)),
          above: fractions(scale.above ?? colorAt(scale, 1)),
        }),
    };
  }

  delete(): void {
    for (const owned of [this.actor, this.mapper, this.polyData]) owned.delete();
  }

  private useShader(features: SurfaceFeatures): void {
    const key = JSON.stringify(features);
    if (key === this.features) return;
    this.features = key;
    const callback = (_: unknown, primitives: { getProgram(): Program }): void => {
      if (this.table) this.tables.use(this.table);
      setUniforms(this.gl, primitives.getProgram(), this.uniforms);
    };
    this.mapper.setViewSpecificProperties({ OpenGL: surfaceShader(features), ShadersCallbacks: [{ callback }] });
  }
}

const fractions = (color: Rgba): number[] => color.map((byte) => byte / 255);

/** The slope and intercept that take stored values across the range to 0..1. */
function linearMap({ offset, scale }: Channel, [min, max]: Range, whenConstant: number): number[] {
  return min === max ? [0, whenConstant] : [scale / (max - min), (offset - min) / (max - min)];
}

function colorMap(channel: Channel, { range, log }: Scaling): number[] {
  if (!log || range[0] === range[1]) return [...linearMap(channel, range, 0), 0, 0];
  const octaves = Math.log2(range[1] / range[0]);
  return [1 / octaves, Math.log2(channel.scale / range[0]) / octaves, channel.offset / channel.scale, 1];
}

function polyDataOf({ positions, indices, normals, primitive, channels }: Mesh, roles: string[]): vtkPolyData {
  const size = VERTICES_PER[primitive];
  const cells = new Uint32Array((indices.length / size) * (size + 1));
  for (let from = 0, to = 0; from < indices.length; ) {
    cells[to++] = size;
    for (let k = 0; k < size; k++) cells[to++] = indices[from++];
  }
  const polyData = vtkPolyData.newInstance();
  polyData.getPoints().setData(positions, 3);
  polyData[({ triangles: 'getPolys', lines: 'getLines', points: 'getVerts' } as const)[primitive]]().setData(cells);
  const pointData = polyData.getPointData();
  if (normals)
    pointData.setNormals(vtkDataArray.newInstance({ name: 'normals', numberOfComponents: 3, values: normals }));
  for (const name of roles) pointData.addArray(vtkDataArray.newInstance({ name, values: channels[name]?.values }));
  return polyData;
}
