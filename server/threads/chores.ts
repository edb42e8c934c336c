import type { Chore } from './spare-threads.ts';

/** Imported on demand, since most requests need none of them. */
const CHORES: Record<string, () => Promise<Chore>> = {
  'find crossed cells': async () => (await import('../mesh/kernels/crossed-cells.ts')).builtCrossedCells() as Chore,
  inflate: async () => (await import('../readers/vtk-xml/shared-blocks.ts')).INFLATE,
};

export const choreNamed = (name: string): Promise<Chore> => CHORES[name]();
