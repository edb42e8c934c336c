import type { Plot } from '../pipeline/types.ts';
import { mesh } from './mesh.ts';
import { pseudocolor } from './pseudocolor.ts';

/** By the name of each one's definition. */
export const PLOTS: Record<string, Plot> = { Pseudocolor: pseudocolor, Mesh: mesh };
