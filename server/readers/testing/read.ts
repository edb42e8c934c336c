import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import type { Block, Mesh } from '../../mesh/types.ts';
import { openDatabase } from '../open.ts';

interface Scratch {
  folder: string;
  write(name: string, content: string | Uint8Array): string;
}

/** A folder that is removed after the suite. */
export function scratch(): Scratch {
  const folder = mkdtempSync(join(tmpdir(), 'farglass-readers-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    write(name, content) {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
      return path;
    },
  };
}

/** Every domain of every mesh of a step, with all its variables and materials. */
export async function readAll(path: string, state = 0): Promise<Block[]> {
  const step = await (await openDatabase(path)).step(state);
  const blocks: Block[] = [];
  for (const mesh of step.info.meshes) {
    const variables = [...step.info.variables, ...step.info.materials]
      .filter((v) => v.mesh === mesh.name)
      .map((v) => v.name);
    for (let i = 0; i < mesh.domains; i++) blocks.push(await (await step.domain(mesh.name, i)).read({ variables }));
  }
  return blocks;
}

export function pointsOf(mesh: Mesh): number[] {
  if (mesh.kind !== 'rectilinear') return Array.from(mesh.points);
  const points: number[] = [];
  for (const z of mesh.axes[2]) for (const y of mesh.axes[1]) for (const x of mesh.axes[0]) points.push(x, y, z);
  return points;
}

export function valuesOf(block: Block): Record<string, number[]> {
  return Object.fromEntries([...block.fields].map(([name, { values }]) => [name, Array.from(values)]));
}
