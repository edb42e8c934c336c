import { existsSync } from 'node:fs';
import { FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import { isXmlObject, type XmlNode, type XmlObject } from '../../shared/xml/nodes.ts';
import { childField, childObjects, readXml } from '../../shared/xml/read.ts';
import { writeXml } from '../../shared/xml/write.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { writeAtomically } from '../write-atomically.ts';
import { setAside, whileLocked } from './guarded-files.ts';

const FORMAT = 1;
const FORMAT_FIELD = 'FarglassFormat';

export const emptySettings = (): XmlObject => ({ name: 'VisIt', children: [] });

/** A file that VisIt wrote, and we have not yet changed, has no format number. */
export const isOurs = (root: XmlObject): boolean => childField(root, FORMAT_FIELD) !== undefined;

/** The object at a path of names. What is missing on the way is made. */
export function objectAt(root: XmlObject, ...names: string[]): XmlObject {
  return names.reduce((parent, name) => childObjects(parent, name)[0] ?? put(parent, { name, children: [] }), root);
}

/** In place of whatever has its name. */
export function put<Node extends XmlNode>(parent: XmlObject, node: Node): Node {
  const at = parent.children.findIndex(({ name }) => name === node.name);
  parent.children = parent.children
    .filter(({ name }) => name !== node.name)
    .toSpliced(at < 0 ? parent.children.length : at, 0, node);
  return node;
}

export const tokensOf = (parent: XmlObject, name: string): string[] => childField(parent, name)?.tokens ?? [];

export const objectsIn = (parent: XmlObject): XmlObject[] => parent.children.filter(isXmlObject);

/** `config` or `guiconfig`. Changes are made in the tree that is on disk, so whatever else it holds is kept. */
export class SettingsFile {
  constructor(
    readonly path: string,
    private readonly warn: (message: string) => void,
    /** The user named it on the command line. It may be any file at all, so it is refused and never moved. */
    private readonly named = false,
  ) {}

  async read(): Promise<XmlObject> {
    try {
      return await this.parse().catch((error: unknown) => {
        if (this.named || !hasCode(error, 'damaged')) throw error;
        return whileLocked(this.path, () => this.parseOrSetAside());
      });
    } catch (error) {
      if (this.named) throw error;
      this.warn(toFailure(error).message);
      return emptySettings();
    }
  }

  change(edit: (root: XmlObject) => void): Promise<XmlObject> {
    return whileLocked(this.path, async () => {
      const root = await this.parseOrSetAside();
      put(root, { name: FORMAT_FIELD, type: 'int', tokens: [String(FORMAT)] });
      edit(root);
      await writeAtomically(this.path, writeXml(root));
      return root;
    });
  }

  private async parseOrSetAside(): Promise<XmlObject> {
    try {
      return await this.parse();
    } catch (error) {
      if (this.named || !hasCode(error, 'damaged')) throw error;
      this.warn(await setAside(this.path, toFailure(error).message));
      return emptySettings();
    }
  }

  private async parse(): Promise<XmlObject> {
    if (!existsSync(this.path)) return emptySettings();
    const bytes = await readSettingsFile(this.path, this.warn);
    let root: XmlObject;
    try {
      root = readXml(bytes, this.path);
    } catch (error) {
      throw new FarglassError(toFailure(error).message, { code: 'damaged' });
    }
    if (root.name !== 'VisIt' || !isXmlObject(root)) {
      throw new FarglassError(`${this.path} holds ${root.name || 'no object'}, not settings.`, { code: 'damaged' });
    }
    const format = Number(tokensOf(root, FORMAT_FIELD)[0]);
    if (format > FORMAT) {
      throw new FarglassError(`A newer Farglass wrote ${this.path} (format ${format}). It is not used or changed.`);
    }
    return root;
  }
}
