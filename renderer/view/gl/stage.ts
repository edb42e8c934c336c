import '@kitware/vtk.js/Rendering/OpenGL/Actor.js';
import '@kitware/vtk.js/Rendering/OpenGL/Camera.js';
import '@kitware/vtk.js/Rendering/OpenGL/PolyDataMapper.js';
import '@kitware/vtk.js/Rendering/OpenGL/Renderer.js';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer.js';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow.js';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow.js';
import vtkRenderPass from '@kitware/vtk.js/Rendering/SceneGraph/RenderPass.js';
import type { mat4 } from 'gl-matrix';
import { FarglassError } from '../../../shared/errors.ts';
import { Observable } from '../../../shared/observable.ts';
import { bytesOf, type Mesh } from '../geometry/parts.ts';
import { matrix, type Size } from '../math.ts';
import { type Item, type Layer, PLAIN } from '../plots/layer.ts';
import { CloudCaster } from './cloud-caster.ts';
import { inClipSpace } from './lighting.ts';
import { Peeler } from './peeler.ts';
import { isTranslucent, type Placing, SurfaceActor } from './surface-actor.ts';
import { TableTexture } from './textures.ts';
import type { GlWindow } from './vtk-types.ts';

interface Shot extends Size, Omit<Placing, 'depthShift' | 'cue' | 'toWorld'> {
  layers: Layer[];
  worldToClip: mat4;
  mostLayers: number;
  sampleShare: number;
}

/** In clip units. In 2D it alone orders the plots; in 3D it only breaks ties. */
const DEPTH_STEP = { flat: 2e-3, solid: 2e-6 };

/** Meshes that were shown lately stay on the GPU, so that going back to a step uploads nothing. */
const SPARE = { bytes: 256 * 2 ** 20, actors: 128 };

/** vtk.js packs this many corners, one whole piece, for the GPU in about 30 ms. */
const CORNERS_AT_ONCE = 800_000;

/** The one WebGL context of the page. Views copy what it draws, so their number is not limited. */
class Stage {
  readonly software: boolean;
  readonly largestSide: number;
  private readonly renderer = vtkRenderer.newInstance();
  private readonly glWindow: GlWindow;
  private readonly pass = vtkRenderPass.newInstance();
  private readonly tables: TableTexture;
  private readonly peeler: Peeler;
  private readonly caster: CloudCaster;
  private readonly actors = new Map<Mesh, SurfaceActor>();
  private readonly shownBy = new Map<object, Layer[]>();

  constructor(readonly gl: WebGL2RenderingContext) {
    const glWindow = vtkOpenGLRenderWindow.newInstance({ canvas: gl.canvas as HTMLCanvasElement });
    const renderWindow = vtkRenderWindow.newInstance();
    renderWindow.addView(glWindow);
    renderWindow.addRenderer(this.renderer);
    this.renderer.getActiveCamera().setViewMatrix(matrix());
    this.glWindow = glWindow as unknown as GlWindow;
    this.tables = new TableTexture(gl);
    this.peeler = new Peeler(gl, this.glWindow);
    this.caster = new CloudCaster(gl, this.glWindow, this.tables);
    this.largestSide = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), gl.getParameter(gl.MAX_RENDERBUFFER_SIZE));
    const info = gl.getExtension('WEBGL_debug_renderer_info');
    this.software = /swiftshader|llvmpipe|softpipe|basic render/i.test(
      gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
    );
  }

  /** The result has a clear background, and must be copied before the next draw. */
  draw(owner: object, shot: Shot): HTMLCanvasElement {
    const { gl } = this;
    const { layers, width, height, worldToClip } = shot;
    this.glWindow.setSize(width, height);
    this.hold(owner, layers);
    this.renderer.getActiveCamera().setExplicitProjectionMatrix(worldToClip);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, width, height);
    gl.disable(gl.BLEND);
    gl.enable(gl.DEPTH_TEST);
    gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
    gl.clearBufferfv(gl.DEPTH, 0, [1]);

    const drawSolid = this.drawerOf(shot, false) ?? (() => {});
    drawSolid();
    const drawTranslucent = this.drawerOf(shot, true);
    const clouds = layers.flatMap((layer) => layer.clouds ?? []);
    if (drawTranslucent || clouds.length > 0) {
      const drawClouds = (): void => {
        for (const cloud of clouds) this.caster.draw(cloud, worldToClip, shot.sampleShare);
      };
      this.peeler.run(shot, { drawSolid, drawTranslucent, drawClouds, mostLayers: shot.mostLayers });
    }
    return gl.canvas as HTMLCanvasElement;
  }

  /** Says whether the layers can be drawn without a long stall. If not, it sends the GPU some more of their meshes. */
  preload(owner: object, layers: Layer[]): boolean {
    const meshes = [...new Set(layers.flatMap(({ items = [] }) => items.map(({ mesh }) => mesh)))];
    const fresh = meshes.filter((mesh) => !this.actors.has(mesh));
    let corners = 0;
    const batch = fresh.filter(({ indices }, at) => {
      corners += indices.length;
      return at === 0 || corners <= CORNERS_AT_ONCE;
    });
    // In software the draw is the stall, and this would repeat part of it.
    if (batch.length === fresh.length || this.software) return true;
    const plain = (some: Mesh[]): Layer[] => [{ items: some.map((mesh) => ({ mesh, material: PLAIN })) }];
    this.hold(owner, plain([...meshes.filter((mesh) => this.actors.has(mesh)), ...batch]));
    // vtk.js fills its buffers only when it draws.
    this.gl.enable(this.gl.RASTERIZER_DISCARD);
    try {
      this.drawerOf({ layers: plain(batch), pixelRatio: 1, worldToClip: matrix() }, false)?.();
    } finally {
      this.gl.disable(this.gl.RASTERIZER_DISCARD);
    }
    return false;
  }

  /** Keeps these layers on the GPU for `owner`, and frees what has long been out of sight. */
  hold(owner: object, layers: Layer[]): void {
    if (this.shownBy.get(owner) === layers) return;
    if (layers.length > 0) this.shownBy.set(owner, layers);
    else this.shownBy.delete(owner);
    const all = [...this.shownBy.values()].flat();
    const meshes = new Set(all.flatMap(({ items = [] }) => items.map(({ mesh }) => mesh)));
    for (const mesh of meshes) {
      const surface = this.actors.get(mesh) ?? new SurfaceActor(mesh, this.gl, this.tables);
      // Put last, so that the map runs from the least recently shown.
      if (!this.actors.delete(mesh)) this.renderer.addActor(surface.actor);
      this.actors.set(mesh, surface);
    }
    let spareBytes = 0;
    const unused = [...this.actors].reverse().filter(([mesh], rank) => {
      if (meshes.has(mesh)) return false;
      spareBytes += bytesOf(mesh);
      return spareBytes > SPARE.bytes || rank - meshes.size >= SPARE.actors;
    });
    for (const [mesh, { actor }] of unused) {
      this.renderer.removeActor(actor);
      this.actors.delete(mesh);
    }
    this.pass.setCurrentOperation('buildPass');
    this.glWindow.traverse(this.pass);
    this.pass.setCurrentOperation('opaquePass');
    for (const [, actor] of unused) actor.delete();
    this.caster.keepOnly(new Set(all.flatMap(({ clouds = [] }) => clouds.map(({ grid }) => grid))));
  }

  private drawerOf(
    { layers, pixelRatio, worldToEye, worldToClip, lighting }: Omit<Shot, keyof Size | 'mostLayers' | 'sampleShare'>,
    translucent: boolean,
  ): (() => void) | undefined {
    const step = worldToEye ? DEPTH_STEP.solid : DEPTH_STEP.flat;
    // Lines are seen over faces, and so are the letters of a 3D text.
    const rank = ({ mesh, toWorld }: Item, order: number): number =>
      mesh.backdrop ? 0 : 1 + order + (mesh.primitive === 'triangles' && !toWorld ? 0 : layers.length);
    const chosen = layers.flatMap(({ items = [] }, order) =>
      items
        .filter((item) => isTranslucent(item) === translucent)
        .map((item) => ({ ...item, depthShift: step * rank(item, order) })),
    );
    if (chosen.length === 0) return undefined;
    const widths = layers.flatMap(({ items = [] }) =>
      items.map(
        ({ mesh, material }) =>
          ({ triangles: 0, lines: material.lineWidth, points: material.pointSize })[mesh.primitive],
      ),
    );
    const reach = translucent ? 0 : Math.max(...widths) * pixelRatio;
    const cue = lighting?.cue && inClipSpace(lighting.cue, worldToClip);
    const { gl } = this;
    return () => {
      gl.polygonOffset(0.75 + reach / 2, 2);
      for (const { mesh, material, toWorld, depthShift } of chosen) {
        // Pushes faces back, so that the lines on them are seen. SwiftShader would push the lines too.
        if (reach > 0 && mesh.primitive === 'triangles') gl.enable(gl.POLYGON_OFFSET_FILL);
        const surface = this.actors.get(mesh) as SurfaceActor;
        surface.dress(material, translucent, { pixelRatio, worldToEye, lighting, cue, toWorld, depthShift });
        this.glWindow.getViewNodeFor(surface.actor).traverse(this.pass);
        gl.disable(gl.POLYGON_OFFSET_FILL);
      }
    };
  }
}

let current: Stage | undefined;

/** Counts the contexts that were lost. The geometry is in main memory, so views need only paint again. */
export const contextLosses = new Observable(0);

function tryStage(): Stage | undefined {
  if (current && !current.gl.isContextLost()) return current;
  const canvas = document.createElement('canvas');
  const gl = canvas.getContext('webgl2', { antialias: true, powerPreference: 'high-performance' });
  canvas.addEventListener('webglcontextlost', () => contextLosses.set(contextLosses.value + 1));
  current = gl ? new Stage(gl) : undefined;
  return current;
}

export function stage(): Stage {
  const found = tryStage();
  if (found) return found;
  throw new FarglassError('Farglass cannot draw here, because WebGL 2 is not available.', {
    code: 'no-webgl',
    hint:
      'This happens in virtual machines, over remote desktops and with blocked graphics drivers. Turn on hardware ' +
      'acceleration, or draw in software by starting the app or browser with --use-angle=swiftshader --enable-unsafe-swiftshader.',
  });
}

export const isSoftwareRendered = (): boolean => tryStage()?.software ?? true;

export const isContextLost = (): boolean => current?.gl.isContextLost() ?? false;

export function releaseStage(owner: object): void {
  if (current && !current.gl.isContextLost()) current.hold(owner, []);
}
