export const PARTICLE_FORMAT = 'Tracer particles';

/** As Illinois GRMHD and the Einstein Toolkit's particle_tracerET name them. */
export const PARTICLE_FILE = /particles\.mon$|^particles\.(?:asc|bin)$/i;

export const isBinaryParticles = (head: Uint8Array): boolean => Buffer.of(3, 0, 0, 0).equals(head.subarray(0, 4));
