import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { offerPlugins, RESERVED_NAMES } from '../../shared/definitions/registry.ts';
import { VIEW_DEFINITIONS } from '../../shared/definitions/views/all.ts';
import { toFailure } from '../../shared/errors.ts';
import { PLUGIN_KINDS, type PluginKind, type PluginModule, type PluginStatus } from '../../shared/protocol/plugins.ts';
import { decodeText } from '../../shared/text.ts';

const MAX_BYTES = 2 ** 20;

/** The modules under `plugins`. One that is switched off is listed and never run. */
export class PluginStore {
  statuses: PluginStatus[] = [];
  /** Those that are on and sound. */
  modules: PluginModule[] = [];
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly warn: (message: string) => void,
  ) {}

  /** Reads the folders again, and offers what they hold. */
  load(disabled: string[]): Promise<void> {
    this.turn = this.turn.then(() => this.scan(disabled));
    return this.turn;
  }

  private async scan(disabled: string[]): Promise<void> {
    const statuses: PluginStatus[] = [];
    const modules: PluginModule[] = [];
    for (const kind of PLUGIN_KINDS) {
      const names = await readdir(join(this.folder, kind)).catch(() => []);
      for (const id of names
        .filter((name) => /^[^.].*\.m?js$/i.test(name))
        .map((name) => `${kind}/${name}`)
        .sort()) {
        const { description } = this.statuses.find((known) => known.id === id) ?? {};
        const status: PluginStatus = { id, kind, enabled: !disabled.includes(id), description };
        statuses.push(status);
        if (!status.enabled) continue;
        try {
          const module = await this.read(kind, id);
          refuseTakenName(module, modules);
          modules.push(module);
          status.description = module.description;
        } catch (error) {
          status.problem = `${toFailure(error).message.replace(/\.$/, '')}.`;
          this.warn(`The plugin ${join(this.folder, id)} is not used: ${status.problem}`);
        }
      }
    }
    const gone = this.statuses.filter(({ id, description }) => description && !statuses.some((now) => now.id === id));
    this.statuses = [...statuses, ...gone.map((status) => ({ ...status, problem: 'its file is gone.' }))];
    this.modules = modules;
    offerPlugins(this.statuses);
  }

  private async read(kind: PluginKind, id: string): Promise<PluginModule> {
    const path = join(this.folder, id);
    const status = await stat(path);
    if (!status.isFile()) throw new Error('it is not a file');
    if (status.size > MAX_BYTES) throw new Error(`it is over the limit of ${MAX_BYTES / 2 ** 20} MB`);
    const source = decodeText(await readFile(path));
    const unchanged = this.modules.find((known) => known.id === id && known.source === source);
    if (unchanged) return unchanged;
    // Loaded on demand, since most runs have no plugin to check.
    const [{ describePlugin }, { inspectModule }] = await Promise.all([
      import('./description.ts'),
      import('./inspect.ts'),
    ]);
    return { id, source, description: describePlugin(kind, await inspectModule(source)) };
  }
}

/** Plots, operators and views share the names of their attribute types. */
function refuseTakenName({ description: { kind, name } }: PluginModule, earlier: PluginModule[]): void {
  const same = (other: string): boolean => other.toLowerCase() === name.toLowerCase();
  const isReader = kind === 'databases';
  if (!isReader && [...RESERVED_NAMES, ...VIEW_DEFINITIONS.map((view) => view.name)].some(same)) {
    throw new Error(`Farglass has its own ${name}`);
  }
  const rival = earlier.find(
    ({ description }) => (description.kind === 'databases') === isReader && same(description.name),
  );
  if (rival) throw new Error(`${rival.id} already has the name ${name}`);
}
