import { unionOf } from '../../shared/bounds.ts';
import type { UserTables } from '../../shared/color/tables.ts';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Scene, View } from '../../shared/scene/document.ts';
import type { Bounds, Vec3 } from '../../shared/values.ts';
import { useHosts } from '../state/hosts.ts';
import { reuseUnchanged } from '../state/reuse.ts';
import { currentScene, useScene } from '../state/scene.ts';
import { CAMERA_OF, type Cameras, type Framing, frame, type Move, moved } from './camera/framing.ts';
import { LiveCamera } from './camera/live-camera.ts';
import { readDiskTables, withTables } from './data/disk-tables.ts';
import { imagePathsOf, readImages } from './data/images.ts';
import { detailFor, pool } from './data/pool.ts';
import { type Loaded, type PlotStatus, ViewLoader } from './data/view-loader.ts';
import { contextLosses, isSoftwareRendered, releaseStage, stage } from './gl/stage.ts';
import type { Size } from './math.ts';
import { noticesOf } from './notices.ts';
import { paintPicture } from './paint/paint.ts';
import { loadFonts } from './paint/pen.ts';
import { composePicture, type Images, NO_IMAGES, type Picture, type Theme } from './picture.ts';
import { publishView } from './plot-status.ts';
import { Memo } from './plots/memo.ts';
import type { Grip } from './tools/grips.ts';

/** After this long without a move, the view is painted in full and its camera stored. */
const REST_MS = 180;
const GPU_RETRY_MS = 1000;
const GPU_RETRIES = 5;

const same = (a: unknown[], b: unknown[]): boolean => a.length === b.length && a.every((item, i) => item === b[i]);

/** Names the host's engine while one runs. */
function engineOn(host: string, { hosts } = useHosts.getState()): string | undefined {
  const engine = hosts.find((status) => status.host === host)?.engine;
  return engine?.state === 'running' ? JSON.stringify(engine.info) : undefined;
}

/** Keeps one canvas showing one view of the scene. */
export class ViewController {
  readonly loader: ViewLoader;
  picture?: Picture;
  grips: Grip[] = [];
  /** Called after each paint. */
  onPaint?: () => void;
  private readonly camera: LiveCamera;
  private readonly memo = new Memo();
  private readonly cleanups: (() => void)[];
  private scene = currentScene();
  private view: View;
  private theme: Theme = 'light';
  private size?: Size;
  private pixelRatio = 1;
  private fontsLoaded = false;
  private onDisk: { tables: UserTables; readFor?: string; reading?: boolean } = { tables: {} };
  private files: { images: Images; readFor: string; reading?: boolean } = { images: NO_IMAGES, readFor: '' };
  private composedFrom: unknown[] = [];
  private paintedFrom: unknown[] = [];
  /** The bounds of the steps seen of the same plots, so that a fitted camera holds still during playback. */
  private seen?: { plots: string; bounds: Bounds | null };
  private aimedAt?: { sourceIds: string[]; cameras: unknown[]; bounds: string };
  private nextPaint?: ReturnType<typeof setTimeout>;
  private resting?: ReturnType<typeof setTimeout>;
  private freeAtMs = 0;
  private failure?: Failure;
  private failedPaints = 0;
  private disposed = false;

  constructor(
    view: View,
    private readonly canvas: HTMLCanvasElement,
  ) {
    this.view = view;
    this.camera = new LiveCamera(view.id, () => this.invalidate());
    this.loader = new ViewLoader(view.id, {
      pool,
      detailFor: (host) => {
        const { view3D } = this.view;
        return {
          ...detailFor(host, 'screen'),
          focus: (view3D?.centerOfRotationSet ? view3D.centerOfRotation : view3D?.focus) as Vec3 | undefined,
        };
      },
      hasEngine: (host) => engineOn(host) !== undefined,
      onChange: () => this.invalidate(),
    });
    this.cleanups = [
      useScene.subscribe(({ scene }) => this.follow(scene)),
      useHosts.subscribe((now, before) =>
        this.loader.retry(
          (_, host, { code }) =>
            code !== 'cancelled' && ![undefined, engineOn(host, before)].includes(engineOn(host, now)),
        ),
      ),
      contextLosses.subscribe(() => this.invalidate()),
    ];
    this.follow(this.scene);
    void loadFonts().then(() => {
      this.fontsLoaded = true;
      this.invalidate();
    });
  }

  get viewId(): string {
    return this.view.id;
  }

  get framing(): Framing | undefined {
    return this.picture && this.size && frame(this.picture, this.camera.over(this.view), this.size);
  }

  present(theme: Theme, size: Size, pixelRatio: number): void {
    Object.assign(this, { theme, pixelRatio, size: size.width > 0 && size.height > 0 ? size : undefined });
    this.invalidate();
  }

  move(move: Move): void {
    const { framing } = this;
    if (!framing || !this.picture?.layers.length) return;
    this.camera.change(moved(framing, move));
    if (this.view.linkCamera) void this.camera.store();
    this.keepMoving();
  }

  setCamera(change: Partial<Cameras>): void {
    this.camera.change(change);
    void this.camera.store();
    this.invalidate();
  }

  resetCamera(): void {
    const dimension = this.picture?.dimension ?? 3;
    const { domainScale, rangeScale } = this.view.viewCurve ?? {};
    const scales = dimension === 1 && domainScale && rangeScale ? { domainScale, rangeScale } : null;
    this.seen = undefined;
    this.composedFrom = [];
    this.setCamera({ [CAMERA_OF[dimension]]: scales });
  }

  dispose(): void {
    this.disposed = true;
    for (const cleanup of this.cleanups) cleanup();
    clearTimeout(this.nextPaint);
    clearTimeout(this.resting);
    this.loader.dispose();
    releaseStage(this.canvas);
    publishView(this.view.id);
  }

  private follow(scene: Scene): void {
    const view = scene.views.find(({ id }) => id === this.view.id);
    if (!view) return;
    const ledByAnother = view.linkCamera && view.view3D !== this.view.view3D && this.camera.stored;
    this.scene = scene;
    this.view = view;
    if (this.aimedAt && scene.plots.some(({ sourceId }) => this.aimedAt?.sourceIds.includes(sourceId)))
      this.aimedAt.cameras = this.storedCameras();
    if (ledByAnother) this.keepMoving();
    this.readTablesFor(scene);
    this.readImagesFor(view);
    this.loader.update(scene);
  }

  /** Again whenever the plots name other tables, since a file may have been added. */
  private readTablesFor({ plots }: Scene): void {
    const readFor = String([...new Set(plots.map(({ attributes }) => attributes.colorTableName))]);
    if (readFor === this.onDisk.readFor) return;
    const before = this.onDisk.tables;
    this.onDisk = { tables: before, readFor, reading: true };
    void readDiskTables()
      .catch(() => before)
      .then((tables) => {
        if (readFor === this.onDisk.readFor) this.onDisk = { tables: reuseUnchanged(before, tables), readFor };
        this.invalidate();
      });
  }

  private readImagesFor({ annotation }: View): void {
    const paths = imagePathsOf(annotation);
    const readFor = paths.join('\n');
    if (readFor === this.files.readFor) return;
    this.files = { ...this.files, readFor, reading: true };
    void readImages(paths).then((images) => {
      if (readFor === this.files.readFor) this.files = { images, readFor };
      this.invalidate();
    });
  }

  private keepMoving(): void {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      this.resting = undefined;
      void this.camera.store();
      this.invalidate();
    }, REST_MS);
    this.invalidate();
  }

  private invalidate(): void {
    if (this.disposed) return;
    // While pieces arrive, painting gets only a share of the time.
    const wait = this.loader.busy && !this.resting ? Math.max(0, this.freeAtMs - performance.now()) : 0;
    if (wait === 0) clearTimeout(this.nextPaint);
    if (wait === 0 || !this.nextPaint) this.nextPaint = setTimeout(() => this.refresh(), wait);
    this.publish();
  }

  private refresh(): void {
    this.nextPaint = undefined;
    const startMs = performance.now();
    try {
      this.compose(this.loader.loaded);
      const { framing } = this;
      if (framing && framing.dimension !== 1) {
        this.loader.look(framing.worldToClip);
        // The camera may have left a close-up, or come back to one.
        this.compose(this.loader.loaded);
      }
      this.paint();
      this.failure = undefined;
      this.failedPaints = 0;
    } catch (error) {
      this.composedFrom = [];
      this.failure = toFailure(error);
      // A GPU that has just been reset may need a moment.
      if (++this.failedPaints <= GPU_RETRIES) setTimeout(() => this.invalidate(), GPU_RETRY_MS);
    }
    const endMs = performance.now();
    this.freeAtMs = endMs + Math.max(isSoftwareRendered() ? 400 : 60, 3 * (endMs - startMs));
    this.publish();
  }

  private compose(loaded: Loaded[]): void {
    const { scene, view, theme } = this;
    const inputs = [
      theme,
      view.annotation,
      view.rendering,
      this.files.images,
      // A lineout's line goes when its curve does, which is in another view.
      scene.plots.length,
      scene.colorTables,
      this.onDisk.tables,
      ...loaded.flatMap(({ plot, drawing, stale }) => [plot, drawing, stale]),
    ];
    if (same(inputs, this.composedFrom)) return;
    this.composedFrom = inputs;
    const picture = composePicture(
      withTables(scene, this.onDisk.tables),
      view,
      loaded,
      theme,
      this.memo,
      this.files.images,
    );
    const plots = String(loaded.map(({ order }) => order.series));
    const bounds = unionOf([picture.bounds, this.seen?.plots === plots ? this.seen.bounds : null]);
    this.picture = { ...picture, bounds };
    if (!loaded.every(({ drawing }) => drawing.summary)) return;
    this.seen = { plots, bounds };
    if (loaded.length > 0) this.forgetCameraOfOtherData(loaded);
  }

  /** A camera set up for files that are no longer shown would most likely look at nothing. */
  private forgetCameraOfOtherData(loaded: Loaded[]): void {
    const before = this.aimedAt;
    const cameras = this.storedCameras();
    const sourceIds = loaded.map(({ source }) => source.id);
    const bounds = String(unionOf(loaded.map(({ drawing }) => drawing.summary?.originalBounds)));
    this.aimedAt = { sourceIds, bounds, cameras };
    if (
      !before ||
      before.bounds === bounds ||
      this.view.linkCamera ||
      sourceIds.some((id) => before.sourceIds.includes(id))
    )
      return;
    if (same(before.cameras, cameras) && cameras.some(Boolean))
      this.setCamera({ view3D: null, view2D: null, viewCurve: null });
  }

  private storedCameras(): unknown[] {
    return Object.values(CAMERA_OF).map((name) => this.view[name]);
  }

  private paint(): void {
    const { picture, framing, pixelRatio } = this;
    if (!picture || !framing || !this.fontsLoaded) return;
    const quality = this.resting ? 'moving' : 'still';
    const inputs = [picture, JSON.stringify([framing.view, framing.size]), pixelRatio, quality, contextLosses.value];
    if (same(inputs, this.paintedFrom)) return;
    if (framing.dimension > 1 && picture.layers.length > 0 && !stage().preload(this.canvas, picture.layers)) {
      this.nextPaint = setTimeout(() => this.refresh());
      return;
    }
    this.grips = paintPicture(this.canvas, picture, framing, pixelRatio, { quality });
    // So that an empty view already says if there is no GPU, before a job is waited for.
    if (framing.dimension > 1) stage();
    this.paintedFrom = inputs;
    this.onPaint?.();
  }

  private publish(): void {
    const { picture, loader } = this;
    const statuses: Record<string, PlotStatus> = loader.statuses;
    for (const [id, failure] of Object.entries(picture?.failures ?? {})) {
      if (statuses[id]?.state === 'shown') statuses[id] = { state: 'failed', failure };
    }
    const current = this.fontsLoaded && !this.onDisk.reading && !this.files.reading && !loader.busy && !this.nextPaint;
    const settled = current && !this.resting && this.camera.stored;
    const notices = picture ? noticesOf(picture, statuses) : [];
    publishView(
      this.view.id,
      { dimension: picture?.dimension ?? 3, current, settled, notices, failure: this.failure },
      statuses,
    );
  }
}
