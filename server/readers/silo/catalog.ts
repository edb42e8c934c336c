import { posix } from 'node:path';
import { toFailure } from '../../../shared/errors.ts';
import type { MaterialInfo, MeshInfo, NamedExpression, StepInfo } from '../../../shared/protocol/catalog.ts';
import { MAX_MATERIALS } from '../assembly/materials.ts';
import { type Blocks, blocksOf, isMultiBlock, type Place, placeOf, type SiloFiles } from './blocks.ts';
import { coordinateNames } from './meshes.ts';
import { readText, type SiloFile, type SiloObject } from './objects.ts';
import { describeVariable, listMaterials } from './values.ts';

const MAX_DIRECTORIES = 100_000;
const MAX_DEPTH = 32;
/** How many blocks are tried for a description when the first are missing. */
const BLOCKS_TRIED = 4;
/** Without a list of its own, a multi-block material has those of this many blocks. */
const MATERIAL_BLOCKS = 64;
const CURVED_SYSTEMS = [121, 122];

interface Entry {
  object: SiloObject;
  blocks: Blocks;
}

/** What a root file offers, by name. */
export class Catalog {
  readonly info: StepInfo = { meshes: [], variables: [], materials: [], expressions: [] };
  readonly notes: string[] = [];
  readonly entries = new Map<string, Entry>();
  private readonly meshes: (Entry & { name: string })[] = [];

  constructor(private readonly files: SiloFiles) {}

  async read(): Promise<this> {
    const failures: unknown[] = [];
    const entries = await walk(this.files.root);
    const isMesh = ({ object }: Entry): boolean => object.type.endsWith('mesh');
    const rank = (entry: Entry): number => (isMesh(entry) ? 0 : 2) + entry.object.integer('guihide');
    for (const entry of entries.sort((a, b) => rank(a) - rank(b))) {
      const name = entry.object.path.slice(1);
      try {
        await this.describe(name, entry);
        this.entries.set(name, entry);
      } catch (error) {
        failures.push(error);
        this.notes.push(`"${name}" is left out. ${toFailure(error).message}`);
      }
    }
    if (this.meshes.length === 0 && failures.length > 0 && (this.info.meshes.length === 0 || entries.some(isMesh)))
      throw failures[0];
    if (this.info.meshes.length === 0) throw new Error('it holds no Silo mesh or curve');
    this.info.expressions.push(...(await oldExpressions(this.files.root)));
    return this;
  }

  private async describe(name: string, entry: Entry): Promise<void> {
    const { object } = entry;
    if (object.type === 'curve') {
      this.info.meshes.push({
        name,
        spatialDimension: 1,
        domains: 1,
        ...(await axesOf(object, ['xlabel'], ['xunits'])),
      });
      this.info.variables.push({
        name,
        mesh: name,
        centering: 'node',
        components: 1,
        units: await object.text('yunits'),
      });
    } else if (object.type === 'defvars') {
      const count = object.integer('ndefs');
      const [names, definitions] = [await object.names('names', count), await object.names('defns', count)];
      this.info.expressions.push(...definitions.map((definition, i) => ({ name: names[i] ?? '', definition })));
    } else if (object.type.endsWith('mesh')) {
      this.info.meshes.push(await this.describeMesh(name, entry));
      this.meshes.push({ ...entry, name });
    } else {
      const { block, index } = await this.firstBlock(entry);
      const mesh = await this.meshOf(entry, block, index);
      if (object.type === 'material' || object.type === 'multimat') {
        this.info.materials.push({ name, mesh, materials: await this.materialsOf(entry) });
      } else
        this.info.variables.push({ name, mesh, ...(await describeVariable(block)), units: await block.text('units') });
    }
  }

  private async describeMesh(name: string, entry: Entry): Promise<MeshInfo> {
    const { block } = await this.firstBlock(entry);
    if (block.type === 'csgmesh')
      throw block.fail('is a constructive solid geometry (CSG) mesh, which is not supported', 'unsupported-feature');
    const axes = coordinateNames(block).map((coordinate) => coordinate.slice(-1));
    if (axes.length === 3 && CURVED_SYSTEMS.includes(block.integer('coord_sys'))) {
      this.notes.push(`"${name}" has cylindrical or spherical coordinates. They are drawn as x, y and z.`);
    }
    if (entry.object.has('mrgtree_name')) {
      this.notes.push(`The region tree of "${name}" is not read. Where its blocks overlap, each is counted in full.`);
    }
    return {
      name,
      spatialDimension: (axes.length || block.integer('ndims')) === 3 ? 3 : 2,
      domains: entry.blocks.count,
      firstDomainNumber: entry.object.integer('blockorigin'),
      ...(await axesOf(
        block,
        axes.map((axis) => `label${axis}`),
        axes.map((axis) => `units${axis}`),
      )),
    };
  }

  private async firstBlock({ object, blocks }: Entry): Promise<{ block: SiloObject; index: number }> {
    const failures: unknown[] = [];
    for (let index = 0; index < blocks.count && failures.length < BLOCKS_TRIED; index++) {
      const place = blocks.place(index);
      try {
        if (place) return { block: isMultiBlock(object) ? await this.files.object(place) : object, index };
      } catch (error) {
        failures.push(error);
      }
    }
    throw failures[0] ?? object.fail('has only empty blocks');
  }

  /** The mesh that the object names, or else the one whose block its own block names. */
  private async meshOf({ object, blocks }: Entry, block: SiloObject, index: number): Promise<string> {
    const named = await object.text('mmesh_name');
    const direct =
      named &&
      this.meshes.find((mesh) => [object.resolve(named), posix.resolve('/', named)].includes(mesh.object.path));
    if (direct) return direct.name;
    const meshName = (await block.text('meshid')) ?? '';
    const wanted = placeOf(meshName, block);
    wanted.file ??= blocks.place(index)?.file;
    const candidates = this.meshes.filter((mesh) => mesh.blocks.count === blocks.count);
    const tests = [
      (place: Place) => place.path === wanted.path && place.file === wanted.file,
      (place: Place) => posix.basename(place.path) === posix.basename(wanted.path),
    ];
    for (const test of tests) {
      const found = candidates.find((mesh) => [mesh.blocks.place(index)].some((place) => place && test(place)));
      if (found) return found.name;
    }
    if (isMultiBlock(object) && candidates.length === 1) return candidates[0].name;
    throw object.fail(`belongs to the mesh ${meshName}, which cannot be read`);
  }

  private async materialsOf({ object, blocks }: Entry): Promise<MaterialInfo['materials']> {
    const own = await listMaterials(object);
    const byNumber = new Map(own.map((material) => [material.number, material]));
    const sampled = !isMultiBlock(object) || object.has('material_names') ? 0 : own.length > 0 ? 1 : MATERIAL_BLOCKS;
    for (let [index, seen] = [0, 0]; index < blocks.count && seen < sampled; index++) {
      const place = blocks.place(index);
      // A missing block is reported when it is read.
      const block = place && (await this.files.object(place).catch(() => undefined));
      if (place) seen++;
      for (const material of block ? await listMaterials(block) : []) byNumber.set(material.number, material);
    }
    if (byNumber.size > MAX_MATERIALS) throw object.fail(`has more than the limit of ${MAX_MATERIALS} materials`);
    return [...byNumber.values()];
  }
}

async function axesOf(object: SiloObject, labels: string[], units: string[]): Promise<Partial<MeshInfo>> {
  const texts = async (members: string[]): Promise<string[] | undefined> => {
    const found = await Promise.all(members.map((member) => object.text(member)));
    return found.some(Boolean) ? found.map((text) => text ?? '') : undefined;
  };
  return { axisLabels: await texts(labels), axisUnits: await texts(units) };
}

/** Every object that is not a block of another. Directories that hold blocks are not entered. */
async function walk(file: SiloFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  const blockPaths = new Set<string>();
  const directories = ['/'];
  for (const directory of directories) {
    if (directory !== '/' && blockPaths.has(directory)) continue;
    const listing = await file.list(directory);
    for (const path of listing.objects) {
      const object = await file.object(path);
      if (!object || object.type === 'other') continue;
      const blocks = await blocksOf(object).catch((error): Blocks => ({ count: 1, place: () => raise(error) }));
      entries.push({ object, blocks });
      if (isMultiBlock(object)) noteBlockPaths(blocks, directory, blockPaths);
    }
    if (directory.split('/').length <= MAX_DEPTH) directories.push(...listing.directories);
    if (directories.length > MAX_DIRECTORIES)
      throw new Error(`it has more than the limit of ${MAX_DIRECTORIES} directories`);
  }
  return entries.filter(({ object }) => isMultiBlock(object) || !blockPaths.has(object.path));
}

function raise(error: unknown): never {
  throw error;
}

/** Adds the blocks that are in the root file, and the directories below `home` that hold them. */
function noteBlockPaths(blocks: Blocks, home: string, paths: Set<string>): void {
  try {
    for (let index = 0; index < Math.min(blocks.count, MAX_DIRECTORIES); index++) {
      const place = blocks.place(index);
      if (!place) continue;
      // A root that names files may name itself, so the directory is passed over in either case.
      if (place.file === undefined) paths.add(place.path);
      if (posix.dirname(place.path) !== home) paths.add(posix.dirname(place.path));
    }
  } catch {
    // The object is left out, with the reason, when it is described.
  }
}

/** `name type definition`, apart by semicolons. */
async function oldExpressions(file: SiloFile): Promise<NamedExpression[]> {
  const array = (await file.array('/_visit_defvars')) ?? (await file.array('/_meshtv_defvars'));
  return (array ? await readText(array) : '').split(';').flatMap((text) => {
    const [, name, definition] = /^\s*(\S+)\s+\S+\s+(\S.*)$/s.exec(text) ?? [];
    return name ? { name, definition: definition.trim() } : [];
  });
}
