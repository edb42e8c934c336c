import type { Centering, MaterialInfo } from '../../../shared/protocol/catalog.ts';
import { interleaved, type LazyArray, mapped } from '../assembly/lazy-array.ts';
import { type CollectedMaterials, collectMaterials } from '../assembly/materials.ts';
import { attribute } from '../assembly/pieces.ts';
import type { Attribute, Geometry } from '../dataset/piece.ts';
import { inGridOrder } from './meshes.ts';
import type { SiloObject } from './objects.ts';

const CENTERINGS: Record<number, Centering | undefined> = { 110: 'node', 111: 'zone' };
const OTHER_CENTERINGS: Record<number, string | undefined> = { 112: 'faces', 114: 'edges', 115: 'whole blocks' };
/** Stands for a missing value of 0, since 0 itself means that there is none. */
const MISSING_ZERO = 1e308;
const MAX_COMPONENTS = 4096;

export async function describeVariable(variable: SiloObject): Promise<{ centering: Centering; components: number }> {
  if (variable.type !== 'variable' && variable.type !== 'pointvar') throw variable.fail('is not a variable');
  if (variable.has('region_pnames')) throw variable.fail('is defined on a subset of its mesh, which is not supported');
  const components = variable.integer('nvals') || 1;
  if (!(components > 0 && components <= MAX_COMPONENTS)) throw variable.fail(`has ${components} components`);
  if (variable.type === 'pointvar') return { centering: 'node', components };
  const code = variable.integer('centering');
  const other = OTHER_CENTERINGS[code];
  if (other) throw variable.fail(`has values on ${other}, which are not supported`);
  return { centering: CENTERINGS[code] ?? ((await variable.numbers('align'))[0] ? 'zone' : 'node'), components };
}

export async function attributeOf(name: string, variable: SiloObject, mesh: Geometry): Promise<Attribute> {
  const { centering, components } = await describeVariable(variable);
  const expected = centering === 'node' ? mesh.nodes : mesh.zones;
  const parts: LazyArray[] = [];
  for (let i = 0; i < components; i++) {
    const array = await variable.array(`value${i}`, `data${i}`, `${i}_data`, '_data');
    if (array.length !== expected) throw variable.fail(`has ${array.length} values for ${expected} ${centering}s`);
    parts.push(await inGridOrder(variable, array));
  }
  const [marker] = await variable.numbers('missing_value');
  const missing = marker === MISSING_ZERO ? 0 : marker;
  const values = interleaved(parts);
  const blanked = (value: number): number => (value === missing || value === Math.fround(missing) ? Number.NaN : value);
  return attribute(name, centering, marker ? mapped(values, blanked) : values, components);
}

export async function listMaterials(object: SiloObject): Promise<MaterialInfo['materials']> {
  const numbers = await object.numbers('matnos');
  const names = await object.names(object.type === 'multimat' ? 'material_names' : 'matnames', numbers.length);
  return numbers.map((number, i) => ({ number, name: names[i] || String(number) }));
}

/** A zone's entry is a material number, or minus the place, counted from 1, where its chain of materials starts. */
export async function readMaterials(
  material: SiloObject,
  { materials }: MaterialInfo,
  zones: [first: number, count: number],
  signal?: AbortSignal,
): Promise<CollectedMaterials> {
  const entries = await (await inGridOrder(material, await material.array('matlist'))).read(...zones, signal);
  const members = material.integer('mixlen') > 0 ? ['mix_mat', 'mix_vf', 'mix_next'] : [];
  const [numbers = [], fractions = [], next = []] = await Promise.all(
    members.map((name) => material.read(name, signal)),
  );
  const indices = new Map(materials.map(({ number }, index) => [number, index]));
  const indexOf = (number: number): number => {
    const index = indices.get(number);
    if (index === undefined) throw material.fail(`uses material ${number}, which is not in the list of materials`);
    return index;
  };
  return collectMaterials(zones, (add) => {
    let left = Math.min(numbers.length, fractions.length, next.length);
    for (let i = 0; i < entries.length; i++) {
      // Unless it is listed, material 0 marks a zone that is not in use.
      if (entries[i] > 0 || (entries[i] === 0 && indices.has(0))) add(zones[0] + i, indexOf(entries[i]), 1, -1);
      for (let place = -entries[i]; place > 0; place = next[place - 1]) {
        if (place > numbers.length || left-- === 0) throw material.fail('has a broken chain of mixed materials');
        add(zones[0] + i, indexOf(numbers[place - 1]), fractions[place - 1], place - 1);
      }
    }
  });
}
