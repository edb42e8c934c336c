import { basename } from 'node:path';
import { headText } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { isBinaryParticles, PARTICLE_FILE, PARTICLE_FORMAT } from './signs.ts';

export const PARTICLES: Format = {
  name: PARTICLE_FORMAT,
  extensions: [],
  recognises: (head, path) =>
    /particles\.mon$/i.test(path) ||
    (PARTICLE_FILE.test(basename(path)) && isBinaryParticles(head)) ||
    /^#.*Subsequent\scolumns:\sx,y,z\scoordinate/i.test(headText(head.subarray(0, 256))),
  open: async (path) => (await import('./open.ts')).openParticles(path),
};
