import type { MaterialSet } from '../../mesh/types.ts';

export const MAX_MATERIALS = 2 ** 16;

/** `material` indexes the list of materials. `place` is where the file keeps the material's own values. */
export type AddSlot = (zone: number, material: number, fraction: number, place: number) => void;

export interface CollectedMaterials {
  set: MaterialSet;
  /** Gives a variable one value per slot. */
  addValues(variable: string, value: (zone: number, material: number, place: number) => number): void;
}

/** `list` is called twice and may name zones in any order. Those outside the range are passed over. */
export function collectMaterials([first, zones]: [number, number], list: (add: AddSlot) => void): CollectedMaterials {
  const kept = (zone: number, fraction: number): boolean => fraction > 0 && zone >= first && zone < first + zones;
  const starts = new Uint32Array(zones + 1);
  list((zone, _, fraction) => {
    if (kept(zone, fraction)) starts[zone - first + 1]++;
  });
  for (let zone = 0; zone < zones; zone++) starts[zone + 1] += starts[zone];
  const slots = starts[zones];
  const set = { starts, materials: new Uint16Array(slots), fractions: new Float64Array(slots), values: new Map() };
  const places = new Int32Array(slots);
  const next = starts.slice();
  list((zone, material, fraction, place) => {
    if (!kept(zone, fraction)) return;
    const slot = next[zone - first]++;
    set.materials[slot] = material;
    set.fractions[slot] = fraction;
    places[slot] = place;
  });
  return {
    set,
    addValues(variable, value) {
      const values = new Float64Array(slots);
      for (let zone = 0; zone < zones; zone++) {
        for (let slot = starts[zone]; slot < starts[zone + 1]; slot++) {
          const found: number | undefined = value(first + zone, set.materials[slot], places[slot]);
          if (found === undefined) throw new Error(`"${variable}" has too few values for its materials`);
          values[slot] = found;
        }
      }
      set.values.set(variable, values);
    },
  };
}
