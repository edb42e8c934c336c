import { changesFromXml } from '../../shared/attribute-files/from-xml.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { toFailure } from '../../shared/errors.ts';
import { applyCommand } from '../../shared/scene/apply.ts';
import type { Command } from '../../shared/scene/commands.ts';
import { emptyScene } from '../../shared/scene/document.ts';
import type { XmlObject } from '../../shared/xml/nodes.ts';
import { childObjects } from '../../shared/xml/read.ts';
import { tokensOf } from '../settings/settings-file.ts';

/** The object at a path of names, or an empty one, since VisIt may leave out whatever is at its default. */
export const within = (root: XmlObject, ...names: string[]): XmlObject =>
  names.reduce((parent, name) => childObjects(parent, name)[0] ?? { name, children: [] }, root);

export const textOf = (object: XmlObject, name: string): string => tokensOf(object, name).join(' ');
export const numbersOf = (object: XmlObject, name: string): number[] => tokensOf(object, name).map(Number);
export const isTrue = (object: XmlObject, name: string): boolean => textOf(object, name) === 'true';

const IN_EVERY_SESSION = /^(userInfo|defaultPalette)/;

/** A scene being made from a session, and what has been passed over on the way. */
export class SceneBuilder {
  scene = emptyScene();
  readonly passedOver = new Set<string>();

  apply(command: Command): string {
    const { scene, id = '' } = applyCommand(this.scene, command);
    this.scene = scene;
    return id;
  }

  /** A part that cannot be made costs only itself. */
  attempt(what: string, make: () => void): void {
    const before = this.scene;
    try {
      make();
    } catch (error) {
      this.scene = before;
      this.passedOver.add(`${what} (${toFailure(error).message.replace(/\.$/, '')})`);
    }
  }

  /** The fields that an object sets. */
  changes(object: XmlObject, definition: Pick<Definition, 'name' | 'fields'>): Attributes {
    const { changes, ignored } = changesFromXml(object, definition, defaultsOf(definition.fields));
    for (const { name, reason } of ignored)
      if (!/no longer/.test(reason) && !IN_EVERY_SESSION.test(name)) this.passedOver.add(`${definition.name}.${name}`);
    return changes;
  }
}
