import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { hasCode } from '../../shared/errors.ts';
import type { SourceInfo } from '../../shared/protocol/catalog.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { parseSession } from '../../shared/scene/session-file.ts';
import { decodeText } from '../../shared/text.ts';
import type { SceneHistory } from '../app/scene-history.ts';
import type { HostService } from '../hosts/host-service.ts';
import { hostNamed, parseSourceAddress } from '../source-address.ts';
import { type DescribedSource, readVisitSession } from './visit-session.ts';

export const isVisitSession = (bytes: Uint8Array): boolean => decodeText(bytes).trimStart().startsWith('<');

/** VisIt's sessions may name a source by a relative path, which is looked for beside the file first. */
export function besideSession(sessionPath: string, source: string): string {
  const beside = resolve(dirname(sessionPath), source.replace(/^localhost:/, ''));
  return isAbsolute(sessionPath) && existsSync(/[*?]/.test(beside) ? dirname(beside) : beside) ? beside : source;
}

/** Makes each source's revision higher than any before, so that nothing drawn earlier is taken for this scene's. */
export function succeeding(before: Scene, scene: Scene): Scene {
  const revision = 1 + Math.max(0, ...[...before.sources, ...scene.sources].map((source) => source.revision));
  return { ...scene, sources: scene.sources.map((source) => ({ ...source, revision })) };
}

const NOTHING_READ: SourceInfo = {
  format: 'unknown',
  notes: [],
  timeSteps: 1,
  times: [],
  cycles: [],
  meshes: [],
  variables: [],
  materials: [],
  expressions: [],
};

/** A source that cannot be read keeps its plots, and the window offers to find it. */
async function describedIfThere(hosts: HostService, name: string): Promise<DescribedSource> {
  const { host: named, path } = parseSourceAddress(name);
  const host = hostNamed(hosts, named);
  try {
    return { host, ...(await hosts.files(host).call('describe', { path })) };
  } catch (error) {
    if (hasCode(error, 'cancelled')) throw error;
    return { host, path, info: NOTHING_READ };
  }
}

/** Puts a session of Farglass's or of VisIt's in the window. Returns what was passed over, if anything. */
export async function openSession(
  history: SceneHistory,
  hosts: HostService,
  name: string,
  bytes: Uint8Array,
): Promise<string | undefined> {
  if (!isVisitSession(bytes)) return void history.replace(parseSession(name, bytes));
  const { scene, passedOver } = await readVisitSession(name, bytes, (sources) =>
    Promise.all(sources.map((source) => describedIfThere(hosts, besideSession(name, source)))),
  );
  history.replace(succeeding(history.scene, scene));
  return passedOver;
}
