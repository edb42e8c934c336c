import { FarglassError } from '../../shared/errors.ts';
import type { MeshInfo, StepInfo } from '../../shared/protocol/catalog.ts';
import { suggest } from '../../shared/text.ts';
import type { Dataset, RunContext } from './types.ts';

export interface VariableContext extends Omit<RunContext, 'original'> {
  /**
   * Collective. A mesh with variables and materials that the files hold. Slabs of a large grid overlap by
   * `padding` layers of ghost zones (1 if absent); a derivative of a derivative needs 2.
   */
  readStored(mesh: MeshInfo, names: string[], padding?: number): Promise<Dataset>;
}

/** Collective. The dataset before any operator, with a field for each name. The first name chooses the mesh. */
export async function readVariables(names: string[], context: VariableContext): Promise<Dataset> {
  const { step, pipeline } = context;
  const [mesh, ...others] = names.map((name) => meshOf(name, step, pipeline.path));
  const stranger = others.findIndex((other) => other !== mesh);
  if (stranger >= 0) {
    throw new FarglassError(`"${names[0]}" and "${names[stranger + 1]}" are on different meshes of ${pipeline.path}.`);
  }
  const stored = names.filter((name) => [...step.variables, ...step.materials].some((known) => known.name === name));
  return { ...(await context.readStored(mesh, stored)), variable: names[0] };
}

function meshOf(name: string, { meshes, variables, materials }: StepInfo, path: string): MeshInfo {
  const meshName = [...variables, ...materials].find((known) => known.name === name)?.mesh ?? name;
  const mesh = meshes.find((known) => known.name === meshName);
  if (mesh) return mesh;
  const names = [...variables, ...materials, ...meshes].map((known) => known.name);
  throw new FarglassError(`${path} has no variable "${name}" at this time step.`, {
    code: 'unknown-variable',
    hint: suggest(name, names),
  });
}
