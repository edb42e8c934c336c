import type { Method } from '../rpc/methods.ts';
import type { Scene } from '../scene/document.ts';
import type { Vec3 } from '../values.ts';
import type { DrawSummary } from './geometry.ts';

export interface ImageSize {
  width: number;
  height: number;
}

export const LARGEST_SIDE = 16_384;

interface ViewOfScene {
  scene: Scene;
  viewId: string;
}

export type PageFormat = 'png' | 'jpeg' | 'vtk' | 'ply' | 'obj' | 'stl' | 'curve';

export interface Encoding {
  /** Of a JPEG, from 0 to 1. */
  quality?: number;
  /** Leaves the background out. */
  clear?: boolean;
}

/** A view's place in an image of several, in pixels from the top left. */
export interface Panel extends ImageSize {
  viewId: string;
  x: number;
  y: number;
  opacity: number;
}

export interface SavedFile {
  bytes: Uint8Array;
  reduced: boolean;
  /** What is missing from it. */
  problems?: string[];
}

/** What a script asks of a page, with or without a window. */
export interface ScriptPageMethods {
  /** Fetches the view's plots, and keeps them for `view.save`. The summaries are by plot id. */
  'view.load': Method<ViewOfScene, Record<string, DrawSummary>>;
  'view.save': Method<ViewOfScene & Encoding & { format: PageFormat; size: ImageSize }, SavedFile>;
  /** Later panels cover earlier ones. */
  'views.save': Method<
    Encoding & { scene: Scene; format: 'png' | 'jpeg'; size: ImageSize; panels: Panel[] },
    SavedFile
  >;
  /** The drawn point under a pixel, counted from the top left. */
  'view.pointAt': Method<ViewOfScene & { size: ImageSize; pixel: [number, number] }, Vec3 | null>;
}

export const TAB_COUNT = 8;

export interface CommandState {
  running: boolean;
  /** The end of what Python has printed. */
  output: string;
  macros: string[];
}

export type Job = { text: string; name: string } | { macro: string };

/** The command window. One Python serves it, so variables last from run to run. */
export interface CommandMethods {
  /** Also starts Python if there is a visitrc to take macros from. */
  'commands.watch': Method<null, void, CommandState>;
  'commands.tabs': Method<null, string[]>;
  'commands.saveTab': Method<{ index: number; text: string }>;
  /** Returns as the job starts. The view and the plot become the active ones. `sizes` is by view id. */
  'commands.run': Method<{ job: Job; viewId: string; plotId?: string; sizes: Record<string, ImageSize> }>;
  /** Interrupts the job, or ends Python if it has been interrupted already. */
  'commands.stop': Method<null>;
  'commands.clearOutput': Method<null>;
}
