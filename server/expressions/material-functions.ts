import { FarglassError } from '../../shared/errors.ts';
import type { MaterialInfo } from '../../shared/protocol/catalog.ts';
import { suggest } from '../../shared/text.ts';
import { averageToZones } from '../mesh/fields.ts';
import type { MaterialSet } from '../mesh/types.ts';
import { asField, type Call, type LocalFunction, type Value } from './value.ts';

/** A number matches the material of that number; a name may leave out a leading number, as in "1 steel". */
function materialIndex({ name: variable, materials }: MaterialInfo, wanted: number | string): number {
  const text = String(wanted);
  const matches: ((material: MaterialInfo['materials'][number]) => boolean)[] = [
    ({ name }) => name === text,
    ({ number }) => String(number) === text,
    ({ name, number }) => name.replace(/^\d+\s+/, '') === text || `${number} ${name}` === text,
  ];
  const index = matches.map((test) => materials.findIndex(test)).find((found) => found >= 0);
  if (index !== undefined) return index;
  throw new FarglassError(`"${variable}" has no material ${JSON.stringify(wanted)}.`, {
    hint: suggest(
      text,
      materials.map(({ name }) => name),
    ),
  });
}

function chosen({ block, step, material, constants }: Call): { set: MaterialSet; indices: Set<number> } {
  const info = step.materials.find(({ name }) => name === material);
  const set = info && block.materials?.get(info.name);
  if (!info || !set) throw new FarglassError(`Domain ${block.domain} has no materials.`);
  return { set, indices: new Set(constants.flat().map((wanted) => materialIndex(info, wanted))) };
}

/** Adds up, per zone, what each of its materials gives. */
function overSlots(
  { starts, fractions }: MaterialSet,
  components: number,
  of: (slot: number, zone: number, c: number) => number,
): Value {
  const values = new Float64Array((starts.length - 1) * components);
  for (let zone = 0; zone < starts.length - 1; zone++) {
    for (let slot = starts[zone]; slot < starts[zone + 1]; slot++) {
      if (fractions[slot] > 0) for (let c = 0; c < components; c++) values[zone * components + c] += of(slot, zone, c);
    }
  }
  return { centering: 'zone', components, values };
}

export const MATERIAL_FUNCTIONS: Record<string, LocalFunction> = {
  matvf(call) {
    const { set, indices } = chosen(call);
    return overSlots(set, 1, (slot) => (indices.has(set.materials[slot]) ? set.fractions[slot] : 0));
  },
  nmats: (call) => overSlots(chosen(call).set, 1, () => 1),
  value_for_material(call) {
    const { set, indices } = chosen(call);
    if (indices.size !== 1) throw new FarglassError('value_for_material takes one material.');
    const { components, values } = averageToZones(call.block, asField(call.values[0], call.block, 'zone'));
    const own = call.storedName === undefined ? undefined : set.values.get(call.storedName);
    return overSlots(set, components, (slot, zone, c) => {
      if (!indices.has(set.materials[slot])) return 0;
      if (set.starts[zone + 1] - set.starts[zone] === 1) return values[zone * components + c];
      return own ? own[slot * components + c] : 0;
    });
  },
};
