import { toFailure } from '../../../shared/errors.ts';
import type { Centering, StepInfo } from '../../../shared/protocol/catalog.ts';
import { compareNames } from '../../../shared/series.ts';
import { MAX_MATERIALS } from '../assembly/materials.ts';
import { isGhostArray } from '../dataset/ghosts.ts';
import { listMaterials } from './matsets.ts';
import { logicalSizes, orderAxes } from './topologies.ts';
import type { Tree } from './tree.ts';

/** One Blueprint mesh: any number of topologies, divided into domains. */
export interface BlueprintMesh {
  /** Put before its names, where a file has several meshes. */
  prefix: string;
  domains: number;
  /** Its entry in a root file's index, or else its domains. Both have the same sections. */
  descriptions: Tree[];
  /** `path` is the file that holds it. */
  domain(index: number): Promise<{ tree: Tree; path: string }>;
}

export interface TopologyEntry {
  owner: BlueprintMesh;
  name: string;
  path: string;
  coordsetPath: string;
  /** By the names that they are offered under, the paths of its fields and matsets. */
  paths: Map<string, string>;
  ghostFields: Map<string, string>;
  nestsets: string[];
}

export interface Catalog {
  info: StepInfo;
  notes: string[];
  topologies: Map<string, TopologyEntry>;
}

export const ASCENT_GHOSTS = 'ascent_ghosts';

/** Of a field's values: its one array, or its named components. */
export async function componentsOf(values: Tree): Promise<Tree[]> {
  const children = [...(await values.children())];
  if (children.every(([name]) => /\d$/.test(name))) children.sort(([a], [b]) => compareNames(a, b));
  return children.length > 0 ? children.map(([, child]) => child) : [values];
}

export async function catalogue(meshes: BlueprintMesh[]): Promise<Catalog> {
  const catalog: Catalog = {
    info: { meshes: [], variables: [], materials: [], expressions: [] },
    notes: [],
    topologies: new Map(),
  };
  for (const mesh of meshes) {
    for (const description of mesh.descriptions) await describe(catalog, mesh, description);
  }
  if (catalog.info.meshes.length === 0) throw new Error(catalog.notes[0] ?? 'it holds no Blueprint topology');
  return { ...catalog, notes: [...new Set(catalog.notes)] };
}

async function describe({ info, notes, topologies }: Catalog, owner: BlueprintMesh, description: Tree): Promise<void> {
  const { prefix } = owner;
  const each = async (
    section: string,
    add: (name: string, node: Tree, path: string) => Promise<void>,
  ): Promise<void> => {
    for (const [name, node] of await description.children(section)) {
      const path = (await node.text('path')) ?? `${section}/${name}`;
      await add(name, node, path).catch((error) =>
        notes.push(`"${prefix}${name}" is left out: ${toFailure(error).message.replace(/\.$/, '')}.`),
      );
    }
  };
  const topologyOf = async (node: Tree): Promise<[mesh: string, entry: TopologyEntry]> => {
    const matset = await node.text('matset');
    const name = (await node.text('topology')) ?? (await description.text(`matsets/${matset}/topology`));
    if (name === undefined) throw new Error('it names no topology');
    const entry = topologies.get(prefix + name);
    if (entry) return [prefix + name, entry];
    const exists = await description.at(`topologies/${name}`);
    throw new Error(exists ? 'its topology cannot be read' : `there is no topologies/${name}`);
  };

  await each('topologies', async (name, node, path) => {
    if (topologies.has(prefix + name)) return;
    const coordsetPath = `coordsets/${(await node.text('coordset')) ?? '?'}`;
    const coordset = await description.at(coordsetPath);
    if (!coordset) throw new Error(`its coordinate set is missing (${coordsetPath})`);
    const names = (await ((await coordset.at('coord_system/axes')) ?? (await coordset.at('values')))?.names()) ?? [];
    const axes =
      names.length > 0 ? orderAxes(names) : [...'xyz'].slice(0, (await logicalSizes(coordset, 'dims')).length || 3);
    const axisLabels = axes[0] === 'x' ? undefined : axes;
    info.meshes.push({
      name: prefix + name,
      spatialDimension: axes.length === 3 ? 3 : 2,
      domains: owner.domains,
      axisLabels,
    });
    topologies.set(prefix + name, {
      owner,
      name,
      path,
      coordsetPath: (await coordset.text('path')) ?? coordsetPath,
      paths: new Map(),
      ghostFields: new Map(),
      nestsets: [],
    });
    notes.push(...(await unusedPlacing(coordset, coordsetPath)));
    if (await node.at('grid_function')) {
      notes.push(`"${prefix}${name}" is drawn from its corner points: high-order MFEM geometry is not supported.`);
    }
  });

  await each('fields', async (name, node, path) => {
    const [mesh, { paths, ghostFields }] = await topologyOf(node);
    if (paths.has(prefix + name)) return;
    const centering = await centeringOf(node);
    if (name === ASCENT_GHOSTS || isGhostArray(name)) ghostFields.set(name, path);
    if (isGhostArray(name)) return;
    const values = await node.at('values');
    const components =
      (await node.number('number_of_components')) || (values ? (await componentsOf(values)).length : 1);
    info.variables.push({ name: prefix + name, mesh, centering, components, units: await node.text('units') });
    paths.set(prefix + name, path);
  });

  await each('matsets', async (name, node, path) => {
    const [mesh, { paths }] = await topologyOf(node);
    const known = info.materials.find((material) => material.name === prefix + name);
    if (!known && paths.has(prefix + name)) throw new Error('a field has the same name as this material set');
    const materials = known?.materials ?? [];
    const [names, numbers] = [
      new Set(materials.map(({ name }) => name)),
      new Set(materials.map(({ number }) => number)),
    ];
    for (const material of await listMaterials(node)) {
      // Domains that list only their own materials number them differently.
      while (!names.has(material.name) && numbers.has(material.number)) material.number++;
      if (!names.has(material.name)) numbers.add(materials[materials.push(material) - 1].number);
    }
    if (materials.length > MAX_MATERIALS) throw new Error(`it has more than the limit of ${MAX_MATERIALS} materials`);
    if (!known) info.materials.push({ name: prefix + name, mesh, materials });
    paths.set(prefix + name, path);
  });

  await each('nestsets', async (_, node, path) => {
    const [, { nestsets }] = await topologyOf(node);
    if (!nestsets.includes(path)) nestsets.push(path);
  });

  await each('expressions', async (name, node) => {
    const definition = await node.text('definition');
    if (definition && !info.expressions.some((known) => known.name === prefix + name))
      info.expressions.push({ name: prefix + name, definition });
  });
}

/** A grid whose origin or spacing is misspelt still draws, in the wrong place. */
async function unusedPlacing(coordset: Tree, path: string): Promise<string[]> {
  const notes: string[] = [];
  for (const [part, prefix] of Object.entries({ origin: '', spacing: 'd' })) {
    const node = await coordset.at(part);
    const names = (await node?.names()) ?? [];
    const known = [...'xyzr'].map((axis) => prefix + axis);
    if (names.length > 0 ? !names.some((name) => known.includes(name)) : (await node?.array())?.length)
      notes.push(`${path}/${part} has no effect, since it holds no ${known[0]}, ${known[1]} or ${known[2]}.`);
  }
  return notes;
}

/** MFEM's lowest orders have one value for each vertex or element. */
export async function centeringOf(field: Tree): Promise<Centering> {
  const [association, basis] = [await field.keyword('association'), await field.text('basis')];
  if (association === 'vertex' || (!association && /^H1_\dD_P1$/.test(basis ?? ''))) return 'node';
  if (association === 'element' || (!association && /^L2_(T\d_)?\dD_P0$/.test(basis ?? ''))) return 'zone';
  throw new Error(
    basis
      ? `high-order MFEM fields (${basis}) are not supported`
      : association
        ? `the association "${association}" is not supported, only "vertex" and "element"`
        : 'it has no association, "vertex" or "element"',
  );
}
