import type { Method } from '../rpc/methods.ts';
import type { Scene } from '../scene/document.ts';
import type { Vec3 } from '../values.ts';
import type { DrawSummary } from './geometry.ts';

export interface ImageSize {
  width: number;
  height: number;
}

interface ViewOfScene {
  scene: Scene;
  viewId: string;
}

export type PageFormat = 'png' | 'jpeg' | 'vtk' | 'ply' | 'obj' | 'stl' | 'curve';

/** What a script asks of a page, with or without a window. */
export interface ScriptPageMethods {
  /** Fetches the view's plots, and keeps them for `view.save`. The summaries are by plot id. */
  'view.load': Method<ViewOfScene, Record<string, DrawSummary>>;
  'view.save': Method<ViewOfScene & { format: PageFormat; size: ImageSize }, { bytes: Uint8Array; reduced: boolean }>;
  /** The drawn point under a pixel, counted from the top left. */
  'view.pointAt': Method<ViewOfScene & { size: ImageSize; pixel: [number, number] }, Vec3 | null>;
}
