import { posix } from 'node:path';
import type { Database, Step } from '../types.ts';
import { type BlueprintMesh, catalogue } from './catalog.ts';
import { openDomain } from './domain.ts';
import { bareDomains, indexedMeshes } from './root.ts';
import type { Tree } from './tree.ts';

/** Opens a root file, or a file that holds domains and no index. */
export async function openBlueprint(root: Tree, path: string): Promise<Database> {
  const meshes = (await root.at('blueprint_index')) ? await indexedMeshes(root, path) : await bareMesh(root, path);
  if (meshes.length === 0) throw new Error('it holds neither a Blueprint index nor a mesh with coordsets');
  const { time, cycle } = await stateOf(meshes[0]);
  return {
    format: 'Conduit Blueprint',
    timeline: { timeSteps: 1, times: time === undefined ? [] : [time], cycles: cycle === undefined ? [] : [cycle] },
    step: () => stepOfMeshes(meshes, { time, cycle }),
  };
}

export async function stepOfMeshes(meshes: BlueprintMesh[], moment: { time?: number; cycle?: number }): Promise<Step> {
  const { info, notes, topologies } = await catalogue(meshes);
  return {
    info: { ...info, ...moment },
    notes,
    async domain(mesh, index) {
      const entry = topologies.get(mesh);
      if (!entry) throw new Error(`it has no topology "${mesh}"`);
      return openDomain(info, entry, index);
    },
  };
}

async function bareMesh(root: Tree, path: string): Promise<BlueprintMesh[]> {
  const trees = await bareDomains(root);
  const domain: BlueprintMesh['domain'] = async (index) => ({ tree: trees[index], path });
  return trees.length === 0 ? [] : [{ prefix: '', domains: trees.length, descriptions: trees, domain }];
}

/** From the index where it says, else from the first domain. */
async function stateOf({
  descriptions: [description],
  domains,
  domain,
}: BlueprintMesh): Promise<{ time?: number; cycle?: number }> {
  const read = async (state?: Tree): Promise<(number | undefined)[]> =>
    [await state?.number('time'), await state?.number('cycle')].map((value) =>
      Number.isFinite(value) ? value : undefined,
    );
  const [time, cycle] = await read(await description.at('state'));
  if ((time !== undefined && cycle !== undefined) || domains === 0) return { time, cycle };
  const [coordset] = (await description.children('coordsets')).values();
  const statePath = posix.join('/', (await coordset?.text('path')) ?? '', '../../state');
  // A missing domain is reported when it is read.
  const stored = await domain(0)
    .then(async ({ tree }) => read(await tree.at(statePath)))
    .catch(() => []);
  return { time: time ?? stored[0], cycle: cycle ?? stored[1] };
}
