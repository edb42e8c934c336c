import { copyFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { FarglassError } from '../../shared/errors.ts';
import { Observable } from '../../shared/observable.ts';
import { commandKey, type ProfileCommand, profileCommands } from '../../shared/profiles/commands.ts';
import { findProfile } from '../../shared/profiles/matching.ts';
import { type HostProfile, profileName } from '../../shared/profiles/profile.ts';
import {
  exportProfile,
  overlay,
  type ProfileLayer,
  readProfileLayers,
  storedProfile,
} from '../../shared/profiles/profile-xml.ts';
import { profileProblem } from '../../shared/profiles/validate.ts';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import type { ProfileEntry, ProfilesState } from '../../shared/protocol/profiles.ts';
import type { Ask } from '../../shared/protocol/questions.ts';
import { packagePath, type UserFolders, userFolders } from '../paths.ts';
import { writeAtomically } from '../write-atomically.ts';
import { type FoundLayer, freePath, layerName, type ProfileFolders, readFolders } from './folders.ts';
import { changeNote, type HostNote, readNotes } from './host-notes.ts';

const stack = (layers: FoundLayer[]): HostProfile | undefined =>
  layers.reduce<HostProfile | undefined>((below, { layer }) => overlay(below, layer), undefined);

/** The host profiles that we ship, VisIt's and the user's own. Only our home is written, except on export. */
export class ProfileStore {
  readonly state = new Observable<ProfilesState>({ entries: [], problems: [] });
  private layers: FoundLayer[] = [];
  private notes: HostNote[] = [];
  private sshNames: readonly string[] = [];
  /** A script's, by name. Null hides the stored one. */
  private readonly temporary = new Map<string, HostProfile | null>();
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly folders: ProfileFolders,
    private readonly notesPath: string,
  ) {}

  static async open(
    { home, visitHome }: UserFolders = userFolders(),
    shipped: string | null = packagePath('host-profiles'),
  ): Promise<ProfileStore> {
    const folders = { shipped: shipped ?? '', visit: join(visitHome, 'hosts'), home: join(home, 'hosts') };
    const store = new ProfileStore(folders, join(home, 'hosts.json'));
    await store.read();
    return store;
  }

  get entries(): ProfileEntry[] {
    const stored = this.state.value.entries.filter(({ name }) => !this.temporary.has(name));
    return [
      ...[...this.temporary].flatMap(([name, profile]) => (profile ? { name, profile, files: [] } : [])),
      ...stored,
    ];
  }

  /** Lays a profile over the stored one of that name, or hides it, and writes nothing. */
  useForThisRun(name: string, profile: HostProfile | null): void {
    this.temporary.set(name, profile);
  }

  /** By nickname, host or alias. Where several fit, the user's own wins over one that we ship. */
  find(name: string): ProfileEntry | undefined {
    const isShipped = (entry: ProfileEntry): number =>
      Number(entry.files.length > 0 && entry.files.every(({ origin }) => origin === 'shipped'));
    const entries = this.entries.toSorted((a, b) => isShipped(a) - isShipped(b));
    const profiles = entries.map((entry) => entry.profile);
    const profile = findProfile(profiles, name);
    const found = entries.find((entry) => entry.profile === profile);
    const byShippedAlias = found && isShipped(found) && ![found.name, found.profile.host].includes(name);
    return byShippedAlias && this.sshNames.includes(name) ? undefined : found;
  }

  /** The user's own `darwin` in their ssh config may be another machine than the one that we ship under that alias. */
  giveWayTo(sshNames: readonly string[]): void {
    this.sshNames = sshNames;
  }

  /** Also for a host that has no profile. */
  lastChoice(host: string): EngineChoice | undefined {
    return this.noteOn(host)?.lastChoice;
  }

  rememberChoice(host: string, choice: EngineChoice): Promise<void> {
    return this.change(() => this.note(host, { lastChoice: choice }));
  }

  reload(): Promise<void> {
    return this.change(async () => undefined);
  }

  /** The commands that came from someone else and that the user has not yet allowed. */
  unapprovedCommands(name: string): ProfileCommand[] {
    const commandsOf = (layers: FoundLayer[]): ProfileCommand[] => {
      const profile = stack(layers);
      return profile ? profileCommands(profile) : [];
    };
    const layers = this.layersOf(name);
    const trusted = [
      ...commandsOf(layers.filter(({ origin }) => origin === 'shipped')),
      ...commandsOf(layers.filter(({ origin, layer }) => origin === 'home' && !layer.imported)),
    ];
    const allowed = new Set([...trusted.map(commandKey), ...(this.noteOn(name)?.approvedCommands ?? [])]);
    return commandsOf(layers).filter((command) => !allowed.has(commandKey(command)));
  }

  /** Call before anything of the profile runs. Asks only about commands that are new or have changed. */
  async approve(name: string, ask: Ask, signal?: AbortSignal): Promise<void> {
    const commands = this.unapprovedCommands(name);
    if (commands.length === 0) return;
    const answer = await ask({ kind: 'run-commands', host: name, commands }, signal);
    if (answer.kind !== 'accepted') {
      throw new FarglassError(`The commands in the profile "${name}" were not allowed, so nothing was run.`, {
        code: 'declined',
        hint: 'Remove them in the host profile editor, or allow them.',
      });
    }
    await this.change(() => this.allow(name, commands.map(commandKey)));
  }

  /** Commands that the user typed need no approval; those carried over from an unapproved profile still do. */
  save(profile: HostProfile, replaces?: string): Promise<void> {
    return this.change(async () => {
      const name = profileName(profile);
      const taken = name !== replaces && this.layersOf(name).length > 0;
      const problem = taken ? `There is already a host profile named "${name}".` : profileProblem(profile);
      if (problem) throw new FarglassError(problem);
      const foreign = this.layers.some((found) => [name, replaces].includes(found.name) && isForeign(found));
      const waiting = this.state.value.entries.flatMap((entry) => this.unapprovedCommands(entry.name)).map(commandKey);
      const keys = profileCommands(profile).map(commandKey);
      const typed = keys.filter((key) => !waiting.includes(key));
      await this.write(profile, foreign || typed.length < keys.length);
      if (typed.length > 0) await this.allow(name, typed);
      const before = replaces === undefined ? undefined : stack(this.layersOf(replaces));
      if (!before || replaces === undefined) return;
      const lastChoice = choiceAfterEdit(this.lastChoice(replaces), before, profile);
      await this.note(name, { lastChoice });
      if (replaces !== name) await this.remove(replaces);
    });
  }

  delete(name: string): Promise<void> {
    return this.change(() => this.remove(name));
  }

  revert(name: string): Promise<void> {
    return this.change(() => this.retire(this.filesOf(name, 'home')));
  }

  /** A file that holds a whole profile takes the place of the user's copy; a partial one is laid over it. */
  import(content: Uint8Array | string, fileName: string): Promise<string[]> {
    return this.change(async () => {
      const profiles = new Map<string, HostProfile>();
      for (const layer of readProfileLayers(content, fileName)) {
        const name = layerName(layer);
        const below = this.layersOf(name).filter(({ origin }) => origin !== 'home' || !describesAll(layer));
        profiles.set(name, overlay(profiles.get(name) ?? stack(below), layer));
      }
      for (const [name, profile] of profiles) {
        for (const path of this.filesOf(name, 'home')) await copyFile(path, `${path}.bak`);
        await this.write(profile, true);
      }
      return [...profiles.keys()];
    });
  }

  exportToVisit(profile: HostProfile): Promise<string> {
    return this.change(async () => {
      const name = profileName(profile);
      const existing = this.filesOf(name, 'visit').at(-1);
      const path = existing ?? (await freePath(this.folders.visit, name));
      if (existing) await copyFile(existing, `${existing}.bak`);
      await writeAtomically(path, exportProfile(profile));
      return path;
    });
  }

  /** One at a time, each on what the folders hold now. */
  private change<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.turn.then(async () => {
      await this.read();
      return work().finally(() => this.read());
    });
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async read(): Promise<void> {
    const [{ layers, problems }, { notes, problem }] = await Promise.all([
      readFolders(this.folders),
      readNotes(this.notesPath),
    ]);
    this.layers = layers;
    this.notes = notes;
    const entries = [...new Set(layers.map(({ name }) => name))].flatMap((name): ProfileEntry[] => {
      const used = this.layersOf(name);
      const profile = stack(used);
      const files = used.map(({ origin, path }) => ({ origin, path }));
      return profile ? [{ name, profile, files, lastChoice: this.lastChoice(name) }] : [];
    });
    // Not `localeCompare`, whose first call costs every command 6 ms.
    const folded = ({ name }: ProfileEntry): string => name.normalize('NFD').toLowerCase();
    entries.sort((a, b) => (folded(a) < folded(b) ? -1 : 1));
    const state = { entries, problems: problem ? [...problems, problem] : problems };
    if (JSON.stringify(state) !== JSON.stringify(this.state.value)) this.state.set(state);
  }

  private noteOn(host: string): HostNote | undefined {
    return this.notes.find((note) => note.host === host);
  }

  private note(host: string, changes: Partial<HostNote>): Promise<void> {
    return changeNote(this.notesPath, host, (note) => ({ ...note, ...changes }));
  }

  private allow(host: string, keys: string[]): Promise<void> {
    return this.note(host, {
      approvedCommands: [...new Set([...(this.noteOn(host)?.approvedCommands ?? []), ...keys])],
    });
  }

  private layersOf(name: string): FoundLayer[] {
    const hidden = this.noteOn(name)?.hidden;
    return this.layers.filter((found) => found.name === name && (found.origin === 'home' || !hidden));
  }

  /** The files that hold this profile and no other, and so can be rewritten or removed. */
  private filesOf(name: string, origin: FoundLayer['origin']): string[] {
    const paths = this.layers.filter((found) => found.name === name && found.origin === origin).map(({ path }) => path);
    return [...new Set(paths)].filter((path) =>
      this.layers.every((found) => found.path !== path || found.name === name),
    );
  }

  private async write(profile: HostProfile, imported: boolean): Promise<void> {
    const name = profileName(profile);
    const files = this.filesOf(name, 'home');
    await writeAtomically(files.at(-1) ?? (await freePath(this.folders.home, name)), storedProfile(profile, imported));
    await this.retire(files.slice(0, -1));
  }

  private async remove(name: string): Promise<void> {
    const files = this.filesOf(name, 'home');
    const others = this.layers.filter((found) => found.name === name && !files.includes(found.path));
    const shared = others.find(({ origin }) => origin === 'home');
    if (shared) throw new FarglassError(`"${name}" shares ${shared.path} with other profiles. Edit that file.`);
    await changeNote(this.notesPath, name, () => ({ host: name, hidden: others.length > 0 }));
    await this.retire(files);
  }

  private async retire(paths: string[]): Promise<void> {
    for (const path of paths) await rename(path, `${path}.bak`);
  }
}

const isForeign = ({ origin, layer }: FoundLayer): boolean => origin === 'visit' || layer.imported;

function describesAll({ fields, launchProfiles }: ProfileLayer): boolean {
  return fields.host !== undefined && fields.activeProfile !== undefined && launchProfiles.length > 0;
}

/** A remembered size or partition would hide the edit that the user just made to its launch profile. */
function choiceAfterEdit(
  choice: EngineChoice | undefined,
  before: HostProfile,
  after: HostProfile,
): EngineChoice | undefined {
  if (!choice) return undefined;
  const [old, edited] = [before, after].map(({ launchProfiles, activeProfile }) =>
    launchProfiles.find(({ profileName }, i) =>
      choice.launchProfile === undefined ? i === Math.max(0, activeProfile) : profileName === choice.launchProfile,
    ),
  );
  if (JSON.stringify(old) === JSON.stringify(edited)) return choice;
  return { launchProfile: edited?.profileName, bank: old?.bank === edited?.bank || !edited ? choice.bank : undefined };
}
