import type { ViewController } from './view-controller.ts';

/** The views that are on screen, by id. */
export const openViews = new Map<string, ViewController>();
