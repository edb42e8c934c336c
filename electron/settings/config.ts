import { isDeepStrictEqual } from 'node:util';
import {
  attributesFromXml,
  attributeType,
  definitionOfType,
  describeIgnored,
  writeAttributeFile,
} from '../../shared/attribute-files/attribute-file.ts';
import type { UserTables } from '../../shared/color/tables.ts';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import { Annotation } from '../../shared/definitions/views/annotation.ts';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import type { Defaults } from '../../shared/protocol/settings.ts';
import type { XmlObject } from '../../shared/xml/nodes.ts';
import { childObjects, readXml } from '../../shared/xml/read.ts';
import { putTable, tableFromConfig, tableName } from './config-tables.ts';
import { emptySettings, isOurs, objectAt, objectsIn, put, type SettingsFile, tokensOf } from './settings-file.ts';

const TABLES = 'ColorTableAttributes';
const PLUGINS = 'FarglassPlugins';
const CAMERA = /^View(2D|3D|Curve)Attributes$/;

/** Old releases of VisIt kept them straight under VIEWER. */
function defaultValues(root: XmlObject): XmlObject {
  const viewer = objectAt(root, 'VIEWER');
  const isOld = childObjects(viewer, 'DEFAULT_VALUES').length === 0 && childObjects(viewer, TABLES).length > 0;
  return isOld ? viewer : objectAt(viewer, 'DEFAULT_VALUES');
}

/** The `config` file: defaults, colour tables, and which plugins are off. */
export class Config {
  readonly defaults = new Observable<Defaults>({});
  colorTables: UserTables = {};
  /** What a script means by the colour table `Default`. */
  defaultTables: { continuous?: string; discrete?: string } = {};
  passedOver: string[] = [];
  private root = emptySettings();
  /** By attribute type. Only these are saved, so the defaults that another running copy has saved stay. */
  private readonly changed = new Map<string, XmlObject | null>();

  /** With no file, nothing is read and nothing can be saved. */
  constructor(
    readonly file: SettingsFile | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  get disabledPlugins(): string[] {
    return tokensOf(objectAt(this.root, PLUGINS), 'disabled');
  }

  get unsaved(): string[] {
    return [...this.changed.keys()].map((type) => type.replace(/Attributes$/, ''));
  }

  get isFromVisIt(): boolean {
    return !isOurs(this.root);
  }

  async load(): Promise<void> {
    if (this.file) this.root = await this.file.read();
  }

  /** Gives the file's objects their meaning. That depends on the plugins, so it follows each change of those. */
  interpret(): void {
    const values = defaultValues(this.root);
    const stored = objectsIn(values).filter(({ name }) => !this.changed.has(name) && name !== TABLES);
    const besides = objectsIn(objectAt(this.root, 'VIEWER')).filter((node) => node !== values);
    const unknown = values.name === 'VIEWER' ? [] : besides.map(({ name }) => name);
    const defaults: Defaults = {};
    const notes: string[] = [];
    for (const object of [...stored, ...this.changed.values()]) {
      if (!object) continue;
      if (CAMERA.test(object.name)) notes.push(`${object.name}: a new view is fitted to its plots.`);
      else if (!definitionOfType(object.name)) unknown.push(object.name);
      else {
        this.unlessBad(notes, () => {
          const { definition, changes, ignored } = attributesFromXml(object, object.name);
          defaults[definition.name] ??= changes;
          if (ignored.length > 0) notes.push(`${object.name}: ${describeIgnored(ignored).replaceAll('\n', ' ')}`);
        });
      }
    }
    this.readTables(childObjects(values, TABLES)[0] ?? emptySettings(), notes);
    this.passedOver = [
      ...(unknown.length > 0 ? [`${unknown.join(', ')}: Farglass has no such settings.`] : []),
      ...notes,
    ];
    this.defaults.set(defaults);
  }

  /** For this run, until it is saved. Null goes back to the built-in defaults. */
  makeDefault(name: string, attributes: Attributes | null): void {
    const definition = definitionOfType(`${name}Attributes`);
    if (!definition) throw new FarglassError(`There is no plot or operator "${name}".`);
    this.changed.set(attributeType(definition), attributes && storedForm(definition, attributes));
    this.interpret();
  }

  async save(colorTables: UserTables): Promise<void> {
    if (!this.file) throw new FarglassError('Settings are not saved in a run that was started with -noconfig.');
    const saving = new Map(this.changed);
    // Loaded on demand, since the built-in tables take every command's start some milliseconds.
    const { findColorTable } = await import('../../shared/color/tables.ts');
    const tables = Object.keys(colorTables)
      .map((name) => ({ name, table: findColorTable(name, colorTables) }))
      .filter(({ name, table }) => !isDeepStrictEqual(table, this.colorTables[name]));
    this.root = await this.file.change((root) => {
      const values = defaultValues(root);
      for (const [type, object] of saving) {
        if (object) put(values, object);
        else values.children = values.children.filter(({ name }) => name !== type);
      }
      for (const { name, table } of tables) putTable(objectAt(values, TABLES), name, table);
    });
    for (const [type, object] of saving) if (this.changed.get(type) === object) this.changed.delete(type);
    this.interpret();
  }

  /** Saved at once. */
  async enablePlugin(id: string, enabled: boolean): Promise<void> {
    const edit = (root: XmlObject): void => {
      const plugins = objectAt(root, PLUGINS);
      const others = tokensOf(plugins, 'disabled').filter((other) => other !== id);
      put(plugins, { name: 'disabled', type: 'stringVector', tokens: enabled ? others : [...others, id] });
    };
    await this.file?.change(edit);
    edit(this.root);
  }

  private readTables(stored: XmlObject, notes: string[]): void {
    const tables = new Map<string, Attributes>();
    for (const table of objectsIn(stored)) {
      this.unlessBad(notes, () => tables.set(tableName(table), tableFromConfig(table)));
    }
    this.colorTables = Object.fromEntries(tables);
    for (const [use, word] of [
      ['continuous', 'Continuous'],
      ['discrete', 'Discrete'],
    ] as const) {
      const [name] = [...tokensOf(stored, `default${word}`), ...tokensOf(stored, `active${word}`)];
      if (name) this.defaultTables[use] = name;
    }
  }

  /** One bad value costs its own object and no other. */
  private unlessBad(notes: string[], read: () => unknown): void {
    try {
      read();
    } catch (error) {
      const { message } = toFailure(error);
      notes.push(message);
      this.warn(`Passed over in ${this.file?.path}: ${message}`);
    }
  }
}

/** Annotation colours that are left out follow the theme, so of those settings only the changed ones are kept. */
function storedForm(definition: Definition, attributes: Attributes): XmlObject {
  const whole = completeAttributes(definition, attributes);
  const kept = Object.entries(definition.fields).filter(
    ([name, field]) => definition !== Annotation || !isDeepStrictEqual(whole[name], field.default),
  );
  return readXml(writeAttributeFile({ ...definition, fields: Object.fromEntries(kept) }, whole), definition.name);
}
