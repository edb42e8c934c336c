import type { MeshInfo, StepInfo, VariableInfo } from '../../../shared/protocol/catalog.ts';
import type { Field } from '../../mesh/types.ts';
import { OPEN_AT_ONCE } from '../../promises.ts';
import { unionOfBounds } from '../dataset/grids.ts';
import { distinctVariables, storedKey } from '../dataset/variable-names.ts';
import { cannotRead } from '../io/failures.ts';
import type { Domain, Step } from '../types.ts';

/** One file of a step. */
export interface Part {
  /** As the index spells it. */
  file: string;
  name?: string;
}

const PARTS_SAMPLED = 256;
const VARIED_PARTS_SAMPLED = 4096;
const BYTES_SAMPLED = 64 * 2 ** 20;
const MAX_DOMAINS = 2 ** 24;

function domainsOf(step: Step, mesh: string): number {
  return step.info.meshes.find(({ name }) => name === mesh)?.domains ?? 0;
}

/** Opening even a tiny file takes time. */
function costOf(step: Step): number {
  return Math.max(step.headerBytes ?? 0, 16 * 1024);
}

function shapeOf(step: Step): string {
  return JSON.stringify(step.info.meshes.map(({ name, domains }) => [name, domains]));
}

/** Opens every part, unless there are many and those seen so far are alike in their meshes and domains. */
async function sampleParts(parts: Part[], open: (part: Part) => Promise<Step>, most: number): Promise<Step[]> {
  const opened = new Map<string, Promise<Step>>();
  const openOnce = (part: Part): Promise<Step> => {
    const step = opened.get(part.file) ?? open(part);
    opened.set(part.file, step);
    return step;
  };
  const steps: Step[] = [];
  let bytes = 0;
  let alike = true;
  let populated = false;
  while (steps.length < parts.length && !(alike && populated && (steps.length >= most || bytes > BYTES_SAMPLED))) {
    const batch = parts.slice(steps.length, steps.length === 0 ? 1 : steps.length + OPEN_AT_ONCE);
    for (const step of await Promise.all(batch.map(openOnce))) {
      steps.push(step);
      bytes += costOf(step);
      alike &&= shapeOf(step) === shapeOf(steps[0]);
      populated ||= !Number.isNaN(step.planeZ);
    }
  }
  return steps;
}

/** One step whose domains are those of all its parts, in order. */
export async function combineParts(
  index: string,
  parts: Part[],
  open: (part: Part) => Promise<Step>,
  varied = false,
): Promise<Step> {
  const sampled = await sampleParts(parts, open, varied ? VARIED_PARTS_SAMPLED : PARTS_SAMPLED);
  const unseen = parts.length - sampled.length;
  const planes = new Set(sampled.flatMap(({ planeZ }) => (Number.isNaN(planeZ) ? [] : [planeZ])));
  const info = combineInfo(sampled, unseen, planes.size <= 1);
  if (info.meshes.some(({ domains }) => domains > MAX_DOMAINS)) {
    throw cannotRead(index, `it has more than the limit of ${MAX_DOMAINS} domains`);
  }
  return {
    info,
    notes: [...new Set(sampled.flatMap((step) => step.notes ?? []))],
    planeZ: planes.size > 1 ? undefined : planes.size === 1 ? [...planes][0] : Number.NaN,
    headerBytes: sampled.reduce((sum, step) => sum + costOf(step), 0),
    async domain(mesh, number) {
      let part = 0;
      let local = number;
      while (part < sampled.length && local >= domainsOf(sampled[part], mesh))
        local -= domainsOf(sampled[part++], mesh);
      if (part === sampled.length) {
        part += Math.floor(local / domainsOf(sampled[0], mesh));
        local %= domainsOf(sampled[0], mesh);
      }
      const step = sampled[part] ?? (await open(parts[part]));
      if (part >= sampled.length && shapeOf(step) !== shapeOf(sampled[0])) {
        throw cannotRead(index, `${parts[part].file} differs in its meshes or pieces from the first ${sampled.length}`);
      }
      const domain = await step.domain(mesh, local);
      return renamed({ ...domain, name: parts[part].name ?? domain.name }, number, info.variables, step.info.variables);
    },
  };
}

/** A name that is both nodal and zonal only across parts is spelled differently in the whole and in the part. */
function renamed(domain: Domain, number: number, outer: VariableInfo[], inner: VariableInfo[]): Domain {
  return {
    ...domain,
    async read(request) {
      const names = request.variables.flatMap((name) => {
        const variable = outer.find((candidate) => candidate.name === name);
        const local = variable ? inner.find((candidate) => storedKey(candidate) === storedKey(variable))?.name : name;
        return local === undefined ? [] : [[name, local]];
      });
      const block = await domain.read({ ...request, variables: names.map(([, local]) => local) });
      const fields = new Map<string, Field>();
      for (const [name, local] of names) {
        const field = block.fields.get(local);
        if (field) fields.set(name, field);
      }
      return { ...block, domain: number, fields };
    },
  };
}

function byName<T extends { name: string }>(items: T[]): T[] {
  return [...new Map(items.map((item) => [item.name, item])).values()];
}

function combineInfo(steps: Step[], unseen: number, onePlane: boolean): StepInfo {
  const infos = steps.map((step) => step.info);
  const parts = new Map<string, MeshInfo[]>();
  for (const mesh of infos.flatMap((info) => info.meshes)) {
    if (!parts.get(mesh.name)?.push(mesh)) parts.set(mesh.name, [mesh]);
  }
  // An empty part, or one with too few points to tell, does not make a flat mesh solid.
  const undecided = new Set(steps.flatMap((step) => (step.planeZ === undefined ? [] : step.info.meshes)));
  const meshes = [...parts.values()].map((all): MeshInfo => {
    const solid = !onePlane || all.some((mesh) => mesh.spatialDimension === 3 && !undecided.has(mesh));
    return {
      ...all[0],
      spatialDimension: solid ? 3 : (all.find((mesh) => mesh.spatialDimension < 3) ?? all[0]).spatialDimension,
      domains: all.reduce((sum, mesh) => sum + mesh.domains, unseen * all[0].domains),
      bounds: unseen > 0 ? undefined : unionOfBounds(all.map((mesh) => mesh.bounds)),
    };
  });
  return {
    meshes,
    variables: distinctVariables(infos.flatMap((info) => info.variables)),
    materials: byName(infos.flatMap((info) => info.materials)),
    expressions: byName(infos.flatMap((info) => info.expressions)),
    time: infos.find((info) => info.time !== undefined)?.time,
    cycle: infos.find((info) => info.cycle !== undefined)?.cycle,
  };
}
