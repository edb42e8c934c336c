import type { MaterialInfo } from '../../../shared/protocol/catalog.ts';
import type { NumericArray } from '../../../shared/values.ts';
import type { MaterialSet } from '../../mesh/types.ts';
import { startsOf } from '../assembly/cell-builder.ts';
import { readAll } from '../assembly/lazy-array.ts';
import { type AddSlot, collectMaterials } from '../assembly/materials.ts';
import type { Tree } from './tree.ts';

/** From a matset, or from its entry in a root file's index. */
export async function listMaterials(matset: Tree): Promise<MaterialInfo['materials']> {
  for (const path of ['material_map', 'materials', 'volume_fractions']) {
    const children = [...(await matset.children(path))];
    if (children.length === 0) continue;
    const numberOf = async (node: Tree): Promise<number | undefined> =>
      path === 'volume_fractions' ? undefined : node.number();
    return Promise.all(children.map(async ([name, node], i) => ({ name, number: (await numberOf(node)) ?? i })));
  }
  return [];
}

type Visit = (zone: number, place: number) => void;

/** Visits the places in a buffer of `length` values that belong to each zone, by the relation under `node`. */
async function relationOf(
  node: Tree,
  length: number,
  zoneIds: NumericArray | undefined,
  zones: number,
): Promise<(visit: Visit) => void> {
  const [sizes, given, indices] = await Promise.all(['sizes', 'offsets', 'indices'].map((name) => node.values(name)));
  const offsets = given ?? (sizes && startsOf(sizes));
  const entries = indices?.length ?? length;
  const count = offsets?.length ?? entries;
  if (count !== (zoneIds?.length ?? zones))
    throw new Error(`${node.path} describes ${count} of ${zoneIds?.length ?? zones} elements`);
  return (visit) => {
    let left = entries;
    for (let one = 0; one < count; one++) {
      const zone = zoneIds?.[one] ?? one;
      for (let i = 0; i < (sizes?.[one] ?? 1); i++) {
        const entry = (offsets?.[one] ?? one) + i;
        const place = indices ? indices[entry] : entry;
        if (!(place >= 0 && place < length && zone >= 0 && zone < zones) || left-- === 0) {
          throw new Error(`${node.path} points outside its arrays or its mesh`);
        }
        visit(zone, place);
      }
    }
  };
}

/** A buffer is an array, or an object with the array under `values`. */
async function bufferOf(node: Tree, signal?: AbortSignal): Promise<NumericArray> {
  return readAll((await node.array()) ?? (await node.requiredArray('values')), signal);
}

/** `fields` are the `matset_values` of the variables that were asked for. */
export async function readMatset(
  matset: Tree,
  { materials }: MaterialInfo,
  fields: Map<string, Tree>,
  zones: number,
  range: [first: number, count: number],
  signal?: AbortSignal,
): Promise<MaterialSet> {
  const indices = new Map(materials.map(({ name }, index) => [name, index]));
  const indexOf = (name: string | undefined): number => {
    const index = indices.get(name ?? '');
    if (index === undefined)
      throw new Error(`${matset.path} uses a material that is not listed${name ? `, "${name}"` : ''}`);
    return index;
  };
  const lists: ((add: AddSlot) => void)[] = [];
  const single = await matset.values('volume_fractions', signal);
  if (single) {
    const numbers = await readAll(await matset.requiredArray('material_ids'), signal);
    const names = new Map((await listMaterials(matset)).map(({ name, number }) => [number, name]));
    const each = await relationOf(matset, single.length, await matset.values('element_ids', signal), zones);
    lists.push((add) => each((zone, place) => add(zone, indexOf(names.get(numbers[place])), single[place], place)));
  }
  for (const [name, node] of await matset.children('volume_fractions')) {
    const fractions = await bufferOf(node, signal);
    const each = await relationOf(node, fractions.length, await matset.values(`element_ids/${name}`, signal), zones);
    const material = indexOf(name);
    lists.push((add) => each((zone, place) => add(zone, material, fractions[place], place)));
  }
  const { set, addValues } = collectMaterials(range, (add) => {
    for (const list of lists) list(add);
  });
  for (const [variable, node] of fields) {
    const shared = single && (await bufferOf(node, signal));
    const own: NumericArray[] = [];
    for (const [name, child] of shared ? [] : await node.children()) own[indexOf(name)] = await bufferOf(child, signal);
    addValues(variable, (_, material, place) => (shared ?? own[material])?.[place]);
  }
  return set;
}
