import { Resolver } from '../expressions/resolve.ts';
import type { Subsets } from '../protocol/pipeline.ts';
import type { Scene, Source } from '../scene/document.ts';

/** One domain, level or material as scripts name it, and its entry in a plot's subsets. */
export interface Subset {
  name: string;
  category: string;
  list: keyof Subsets;
  key: string | number;
}

/** Those of the variable's mesh, or else of the first. */
export function setsOf(scene: Scene, { info }: Source, variable = ''): { whole: string; sets: Subset[] } {
  let meshName: string | null | undefined;
  try {
    meshName = new Resolver(info, scene.expressions).named(variable)?.mesh;
  } catch {
    // A faulty expression is reported when it is drawn.
  }
  const mesh = info.meshes.find(({ name }) => name === meshName) ?? info.meshes.at(0);
  const numbered = (noun: 'domain' | 'level', count = 0, first = 0): Subset[] =>
    Array.from({ length: count > 1 ? count : 0 }, (_, key) => ({
      name: `${noun}${key + first}`,
      category: `${noun}s`,
      list: `${noun}sOff`,
      key,
    }));
  const materials = info.materials
    .filter((entry) => entry.mesh === mesh?.name)
    .flatMap(({ name: category, materials }) =>
      materials.map(({ name }): Subset => ({ name, category, list: 'materialsOff', key: name })),
    );
  return {
    whole: mesh?.name ?? '',
    sets: [
      ...numbered('domain', mesh?.domains, mesh?.firstDomainNumber),
      ...numbered('level', mesh?.levels),
      ...materials,
    ],
  };
}

export const isOn = (subsets: Subsets | undefined, { list, key }: Subset): boolean =>
  !(subsets?.[list] as unknown[] | undefined)?.includes(key);

/** VisIt's Subset plot takes a category, such as `domains` or `blocks(mesh)`, where ours takes the mesh. */
export function subsetMesh({ info }: Source, variable: string): string {
  const category = /^(?:domains|blocks|levels|patches)(?:\((.+)\))?$/.exec(variable);
  return category ? (category[1] ?? info.meshes[0]?.name ?? variable) : variable;
}
