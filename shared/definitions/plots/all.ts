import type { PlotDefinition } from '../definition.ts';
import { Mesh } from './mesh.ts';
import { Pseudocolor } from './pseudocolor.ts';

export const PLOTS: PlotDefinition[] = [Pseudocolor, Mesh];
