import type { VariableInfo } from '../../../shared/protocol/catalog.ts';

/** The same for one array in every piece of a source, whatever name it is offered under. */
export function storedKey({ name, storedName, centering, mesh }: VariableInfo): string {
  return `${centering}\0${mesh}\0${storedName ?? name}`;
}

/**
 * Drops repeats and gives every variable a name of its own. A zonal `p` beside a nodal one becomes `p_zonal`,
 * with `p` as its `storedName`; so does a variable that is named like its mesh.
 */
export function distinctVariables(all: VariableInfo[]): VariableInfo[] {
  const unique = new Map<string, VariableInfo>();
  for (const variable of all) if (!unique.has(storedKey(variable))) unique.set(storedKey(variable), variable);
  const variables = [...unique.values()].map(({ storedName, ...rest }) => ({ ...rest, name: storedName ?? rest.name }));
  const taken = new Set(variables.map(({ name }) => name));
  const nodal = new Set(variables.filter(({ centering }) => centering === 'node').map(({ name }) => name));
  return variables.map((variable) => {
    const zonal = variable.centering === 'zone';
    if (variable.name !== variable.mesh && !(zonal && nodal.has(variable.name))) return variable;
    let name = `${variable.name}_${zonal ? 'zonal' : 'nodal'}`;
    while (taken.has(name)) name += '_';
    taken.add(name);
    return { ...variable, name, storedName: variable.name };
  });
}
