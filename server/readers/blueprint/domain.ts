import type { StepInfo } from '../../../shared/protocol/catalog.ts';
import { type Block, GHOST_DUPLICATE, GHOST_HIDDEN } from '../../mesh/types.ts';
import { type Box, perAxis } from '../assembly/boxes.ts';
import { interleaved, type LazyArray, mapped } from '../assembly/lazy-array.ts';
import { attribute, domainOf, emptyDomain, readBlock } from '../assembly/pieces.ts';
import { markRefined, zoneFrame } from '../assembly/refinement.ts';
import { rangesOf } from '../dataset/database.ts';
import type { Attribute, Geometry } from '../dataset/piece.ts';
import { failingWith } from '../failing.ts';
import { inFile } from '../io/failures.ts';
import type { Domain, ReadRequest } from '../types.ts';
import { ASCENT_GHOSTS, centeringOf, componentsOf, type TopologyEntry } from './catalog.ts';
import { readMatset } from './matsets.ts';
import { geometryOf, logicalSizes, unpadded } from './topologies.ts';
import type { Tree } from './tree.ts';

/** Ascent's real, ghost and invalid zones, as values of vtkGhostType. */
const ASCENT_TO_VTK = [0, 1, 32];

/** Simulations flag the halo beyond their walls like any other ghost, so a ghost must hide no face. */
const mayLieOutside = (flags: number): number => (flags & GHOST_DUPLICATE ? flags | GHOST_HIDDEN : flags);

export async function openDomain(info: StepInfo, entry: TopologyEntry, index: number): Promise<Domain> {
  const { tree, path } = await entry.owner.domain(index);
  const named = (error: unknown): Promise<never> => Promise.reject(inFile(path, error));
  const [topology, coordset] = [await tree.at(entry.path), await tree.at(entry.coordsetPath)];
  // A domain need not have every topology.
  if (!topology) return emptyDomain(index);
  if (!coordset) return named(new Error(`it has no ${entry.coordsetPath}`));
  const geometry = await geometryOf(topology, coordset).catch(named);
  const nodeOf = async (name: string): Promise<Tree | undefined> => {
    const place = entry.paths.get(name);
    return place === undefined ? undefined : tree.at(place);
  };

  const read = async (request: ReadRequest): Promise<Block> => {
    const attributes: Attribute[] = [];
    const fields = new Map<string, Tree>();
    for (const { name } of info.variables) {
      const field = request.variables.includes(name) ? await nodeOf(name) : undefined;
      if (!field) continue;
      fields.set(name, field);
      attributes.push(await attributeOf(name, field, geometry));
    }
    for (const [name, place] of entry.ghostFields) {
      const field = await tree.at(place);
      const ascent = (values: LazyArray): LazyArray => mapped(values, (value) => ASCENT_TO_VTK[value] ?? 1);
      if (field)
        attributes.push(
          await (name === ASCENT_GHOSTS
            ? attributeOf('vtkGhostType', field, geometry, ascent)
            : attributeOf(name, field, geometry)),
        );
    }
    const block = await readBlock(index, { ...geometry, attributes }, request);
    if (block.ghostZones) block.ghostZones = block.ghostZones.map(mayLieOutside);
    for (const nestset of entry.nestsets) {
      const covered = await childWindows(await tree.children(`${nestset}/windows`));
      if (geometry.dimensions) markRefined(block, zoneFrame(geometry.dimensions, request.slab), covered);
    }
    for (const material of info.materials) {
      const matset = request.variables.includes(material.name) ? await nodeOf(material.name) : undefined;
      if (!matset) continue;
      const perMaterial = new Map<string, Tree>();
      for (const [name, field] of fields) {
        const values = await field.at('matset_values');
        const belongs = entry.owner.prefix + (await field.text('matset')) === material.name;
        if (values && belongs && block.fields.get(name)?.components === 1) perMaterial.set(name, values);
      }
      const set = await readMatset(
        matset,
        material,
        perMaterial,
        geometry.zones,
        rangesOf(geometry, request).zone,
        request.signal,
      );
      block.materials = (block.materials ?? new Map()).set(material.name, set);
    }
    return block;
  };
  return geometry.nodes === 0 ? emptyDomain(index) : failingWith(domainOf(geometry, read), named);
}

async function attributeOf(
  name: string,
  field: Tree,
  geometry: Geometry,
  convert = (values: LazyArray): LazyArray => values,
): Promise<Attribute> {
  const centering = await centeringOf(field);
  const values = await field.at('values');
  if (!values)
    throw new Error(
      (await field.at('matset_values'))
        ? `${field.path} has no values for whole elements, which is not supported`
        : `${field.path} has no "values"`,
    );
  const expected = centering === 'node' ? geometry.nodes : geometry.zones;
  const sizes = geometry.dimensions?.map((nodes) => Math.max(1, nodes - (centering === 'zone' ? 1 : 0)));
  const parts: LazyArray[] = [];
  for (const component of await componentsOf(values)) {
    const stored = await component.requiredArray();
    const part = sizes ? await unpadded(stored, field, sizes) : stored;
    if (part.length !== expected) {
      const isVector = [2, 3].includes(part.length / expected);
      const advice = isVector ? "; a vector's components go in values/u, values/v and values/w" : '';
      throw new Error(`${field.path} has ${part.length} values for ${expected} ${centering}s${advice}`);
    }
    if (sizes && part === stored) checkOrder(component, sizes);
    parts.push(part);
  }
  return attribute(name, centering, convert(interleaved(parts)), parts.length);
}

/** An array whose first index is i has the right length, and would be drawn scrambled. */
function checkOrder({ path, shape = [] }: Tree, sizes: number[]): void {
  const [given, fromI] = [shape, sizes].map((all) => all.filter((size) => size > 1));
  if (String(given) !== String(fromI) || String(given) === String(fromI.toReversed())) return;
  throw new Error(`${path} has the shape (${shape.join(', ')}), but i must be its last index; pass its transpose`);
}

/** A window onto a child domain is a box of this domain's zones. */
async function childWindows(windows: Map<string, Tree>): Promise<Box[]> {
  const boxes: Box[] = [];
  for (const window of windows.values()) {
    if ((await window.keyword('domain_type')) !== 'child') continue;
    const [origin, sizes] = [await logicalSizes(window, 'origin'), await logicalSizes(window, 'dims')];
    const low = perAxis((axis) => origin[axis] ?? 0);
    boxes.push({ low, high: perAxis((axis) => low[axis] + (sizes[axis] ?? 1) - 1) });
  }
  return boxes;
}
