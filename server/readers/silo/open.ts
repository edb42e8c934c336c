import type { Block } from '../../mesh/types.ts';
import { curveDomain } from '../assembly/curves.ts';
import { readAll } from '../assembly/lazy-array.ts';
import { domainOf, emptyDomain, readBlock } from '../assembly/pieces.ts';
import { rangesOf } from '../dataset/database.ts';
import type { Attribute } from '../dataset/piece.ts';
import { failingWith } from '../failing.ts';
import { inFile } from '../io/failures.ts';
import type { Database, Domain, ReadRequest } from '../types.ts';
import { placeOf, SiloFiles } from './blocks.ts';
import { Catalog } from './catalog.ts';
import { markGhosts, meshOf } from './meshes.ts';
import type { SiloFile, SiloObject } from './objects.ts';
import { attributeOf, readMaterials } from './values.ts';

export async function openSilo(root: SiloFile): Promise<Database> {
  const scalar = async (path: string): Promise<number | undefined> => {
    const array = await root.array(path);
    return array?.length ? (await array.read(0, 1)).find(Number.isFinite) : undefined;
  };
  const time = (await scalar('/dtime')) ?? (await scalar('/time'));
  const cycle = await scalar('/cycle');
  return {
    format: 'Silo',
    timeline: { timeSteps: 1, times: time === undefined ? [] : [time], cycles: cycle === undefined ? [] : [cycle] },
    async step() {
      const files = new SiloFiles(root);
      const catalog = await new Catalog(files).read();
      return {
        info: { ...catalog.info, time, cycle },
        notes: catalog.notes,
        domain: (mesh, index) => openDomain(files, catalog, mesh, index),
      };
    },
  };
}

async function openDomain(
  files: SiloFiles,
  { info, entries }: Catalog,
  meshName: string,
  index: number,
): Promise<Domain> {
  const blockOf = async (name: string): Promise<SiloObject | undefined> => {
    const place = entries.get(name)?.blocks.place(index);
    return place && files.object(place);
  };
  const object = await blockOf(meshName);
  if (!object) return emptyDomain(index);
  if (object.type === 'curve') return curveDomain(meshName, () => readCurve(files, object));
  const named = (error: unknown): Promise<never> => Promise.reject(inFile(object.file.path, error));
  const mesh = await meshOf(object).catch(named);
  if (mesh.nodes === 0) return emptyDomain(index);

  const read = async (request: ReadRequest): Promise<Block> => {
    const asked = (item: { name: string; mesh: string }): boolean =>
      item.mesh === meshName && request.variables.includes(item.name);
    const attributes: Attribute[] = [];
    const mixed: [name: string, variable: SiloObject][] = [];
    for (const { name, centering, components } of info.variables.filter(asked)) {
      const variable = await blockOf(name);
      if (!variable) continue;
      attributes.push(await attributeOf(name, variable, mesh));
      if (centering === 'zone' && components === 1 && variable.has('mixed_value0')) mixed.push([name, variable]);
    }
    const block = await readBlock(index, { ...mesh, attributes }, request);
    await markGhosts(object, mesh, block, request);
    for (const material of info.materials.filter(asked)) {
      const stored = await blockOf(material.name);
      if (!stored) continue;
      const zones = rangesOf(mesh, request).zone;
      const { set, addValues } = await readMaterials(stored, material, zones, request.signal);
      for (const [name, variable] of mixed) {
        // With several materials on one mesh, the mixed values belong to the one with as many slots.
        if (variable.integer('mixlen') !== stored.integer('mixlen')) continue;
        const [own, whole = []] = [await variable.read('mixed_value0', request.signal), block.fields.get(name)?.values];
        addValues(name, (zone, _, place) => (place < 0 ? whole[zone - zones[0]] : own[place]));
      }
      block.materials = (block.materials ?? new Map()).set(material.name, set);
    }
    return block;
  };
  return failingWith(domainOf(mesh, read), named);
}

async function readCurve(
  files: SiloFiles,
  object: SiloObject,
): Promise<{ x: ArrayLike<number>; y: ArrayLike<number> }> {
  const reference = await object.text('reference');
  const curve = reference ? await files.object(placeOf(reference, object)) : object;
  const [x, y] = [
    await readAll(await curve.array('xvals', 'xvarname')),
    await readAll(await curve.array('yvals', 'yvarname')),
  ];
  if (x.length !== y.length) throw curve.fail(`has ${x.length} x values and ${y.length} y values`);
  return { x, y };
}
