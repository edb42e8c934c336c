import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import { formatName } from '../assembly/format-name.ts';
import { Hdf5File } from '../hdf5/file.ts';
import { cannotRead, quote } from '../io/failures.ts';
import type { BlueprintMesh } from './catalog.ts';
import { SidreTree } from './sidre-tree.ts';
import { readTextTree } from './text-tree.ts';
import { Hdf5Tree, type Tree } from './tree.ts';

const MAX_DOMAINS = 2 ** 24;
const TEXT_PROTOCOLS = /^(sidre_)?(json|yaml|conduit_json|conduit_base64_json)$/;

async function openFile(path: string, protocol: string): Promise<Tree> {
  if (protocol.endsWith('hdf5')) return new Hdf5Tree(new Hdf5File(path));
  return protocol === 'conduit_bin' ? readTextTree(`${path}_json`, path) : readTextTree(path);
}

/** Domains fill the files in order, and the first files take one more where they do not divide evenly. */
function fileOfDomain(domain: number, domains: number, files: number): number {
  const [each, larger] = [Math.floor(domains / files), domains % files];
  const inLarger = larger * (each + 1);
  return domain < inLarger ? Math.floor(domain / (each + 1)) : larger + Math.floor((domain - inLarger) / each);
}

/** The meshes that a root file lists. */
export async function indexedMeshes(root: Tree, rootPath: string): Promise<BlueprintMesh[]> {
  const protocol = (await root.text('protocol/name')) ?? 'hdf5';
  if (!/^((sidre_|conduit_)?hdf5|conduit_bin)$/.test(protocol) && !TEXT_PROTOCOLS.test(protocol)) {
    throw cannotRead(rootPath, `the Blueprint protocol ${quote(protocol)} is not supported`, 'unsupported-feature');
  }
  const [trees = 1, files = 1] = [await root.number('number_of_trees'), await root.number('number_of_files')];
  const [filePattern = '', treePattern = ''] = [await root.text('file_pattern'), await root.text('tree_pattern')];
  const opened = new LRUCache<string, Tree>({ max: 2 });

  const openTree = async (name: string, inner: string): Promise<{ tree: Tree; path: string }> => {
    const named = resolve(dirname(rootPath), name);
    // A root that holds its own domains may have been renamed.
    const path = name === '' || (files === 1 && name.endsWith('.root') && !existsSync(named)) ? rootPath : named;
    const file = path === rootPath ? root : (opened.get(path) ?? (await openFile(path, protocol)));
    opened.set(path, file);
    const sidre = protocol.startsWith('sidre');
    const tree = sidre
      ? ((await file.at(`${inner}/sidre`)) ?? (await file.at('datagroup/sidre')))
      : await file.at(inner);
    if (!tree) throw cannotRead(path, `it has no tree ${quote(inner)}`);
    return { tree: sidre ? new SidreTree(tree) : tree, path };
  };

  const index = await root.children('blueprint_index');
  const meshes: BlueprintMesh[] = [];
  for (const [name, entry] of index) {
    const domains = (await entry.number('state/number_of_domains')) ?? trees;
    if (!(Number.isInteger(domains) && domains >= 0 && domains <= MAX_DOMAINS)) {
      throw new Error(`it claims ${domains} domains; the limit is ${MAX_DOMAINS}`);
    }
    const pattern = await entry.text('state/partition_pattern');
    const maps = new Map<string, ArrayLike<number> | undefined>();
    for (const key of ['file', 'domain']) maps.set(key, await entry.values(`state/partition_map/${key}`));
    const placeOf = (domain: number): string[] => {
      if (!pattern)
        return [
          formatName(filePattern, () => fileOfDomain(domain, trees, files)),
          formatName(treePattern, () => domain),
        ];
      const filled = pattern.replace(/\{(file|domain)(?::(\d{0,3})d?)?\}/g, (_, key, width = '') =>
        formatName(`%${width}d`, () => maps.get(key)?.[domain] ?? domain),
      );
      const colon = filled.lastIndexOf(':');
      return colon < 0 ? [filled, ''] : [filled.slice(0, colon), filled.slice(colon + 1)];
    };
    meshes.push({
      prefix: index.size > 1 ? `${name}/` : '',
      domains,
      descriptions: [entry],
      domain: (domain) => openTree(...(placeOf(domain) as [string, string])),
    });
  }
  return meshes;
}

/** The domains of a file with no index: the tree itself, or its children. */
export async function bareDomains(root: Tree): Promise<Tree[]> {
  if (await root.at('coordsets')) return [root];
  const domains: Tree[] = [];
  for (const child of (await root.children()).values()) {
    const domain = (await child.at('coordsets'))
      ? child
      : (await child.at('mesh/coordsets')) && (await child.at('mesh'));
    if (domain) domains.push(domain);
  }
  return domains;
}
