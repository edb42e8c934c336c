import type { Domain } from './types.ts';

/** `named` turns each failure to read into one that names the file. */
export function failingWith(domain: Domain, named: (error: unknown) => Promise<never>): Domain {
  const { name, level, bounds, dimensions, size, readCells } = domain;
  return {
    ...{ name, level, bounds, dimensions, size },
    read: (request) => domain.read(request).catch(named),
    readCells: readCells && ((zones, signal) => readCells(zones, signal).catch(named)),
  };
}
