import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpusFolder } from '../../../e2e/support/needs.ts';
import { nodeCount, zoneCount } from '../../mesh/grid.ts';
import type { Block, RectilinearMesh } from '../../mesh/types.ts';
import { openDatabase } from '../open.ts';
import { pointsOf } from '../testing/read.ts';
import { boundsOf, byMaterial, expectClose, integral, range, readMesh, sum } from './testing/measure.ts';

const folder = corpusFolder('simulations');
const all: any[] = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).cases : [];
const casesOf = (format: string) =>
  all.filter((item) => item.format === format).map((item) => ({ ...item, path: join(folder!, item.entry) }));
const entries = (record: any) => Object.entries<any>(record ?? {});
const valuesIn = (blocks: Block[], name: string) => blocks.flatMap(({ fields }) => fields.get(name)?.values ?? []);

describe.skipIf(!folder)('the simulation corpus', () => {
  it.each(casesOf('carpet-hdf5'))('$entry', async ({ path, computed }) => {
    const { dimension, iterations, firstIterationLevels: levels } = computed;
    const named = (name: string) => name.replace('::', '--');
    const { timeline } = await openDatabase(path);
    expect(timeline).toEqual({ timeSteps: iterations.length, cycles: iterations, times: computed.times });
    const at = (iteration: number, name: string) =>
      readMesh(path, { state: iterations.indexOf(iteration), mesh: dimension === 1 ? named(name) : undefined });

    const { step, info, blocks } = await at(iterations[0], computed.variables[0]);
    expect(info.variables.map(({ name }) => name).sort()).toEqual(computed.variables.map(named).sort());
    const bounds: number[] = levels[0].storedBounds;
    expectClose(boundsOf(blocks, dimension), bounds);
    // Whatever the levels and components, every place is there exactly once.
    expectClose(
      [integral(blocks)],
      [bounds.reduce((size, high, i) => (i % 2 ? size * (high - bounds[i - 1]) : size), 1)],
    );
    for (const level of dimension > 1 ? levels : []) {
      const domains = await Promise.all(blocks.map((_, i) => step.domain(info.meshes[0].name, i)));
      const own = blocks.filter((_, i) => domains[i].level === level.level);
      expect(own).toHaveLength(level.components);
      expectClose(boundsOf(own, dimension), level.storedBounds);
      const places = new Set<number>();
      for (const [xs, ys, zs] of own.map(({ mesh }) => (mesh as RectilinearMesh).axes)) {
        const [dx, dy, dz = 1] = level.spacing.map((spacing: number) => spacing / 2);
        for (const z of zs)
          for (const y of ys)
            for (const x of xs) places.add(Math.round(x / dx) + 1e3 * Math.round(y / dy) + 1e6 * Math.round(z / dz));
      }
      expect(places.size).toBe(level.distinctPoints);
    }
    for (const [name, ranges] of dimension > 1 ? entries(computed.storedRange) : []) {
      for (const [iteration, expected] of entries(ranges)) {
        expectClose(range(valuesIn((await at(Number(iteration), name)).blocks, named(name))), expected, 0, name);
      }
    }
    for (const { variable, iteration, point, value } of computed.samples) {
      const found = (await at(iteration, variable)).blocks.flatMap(({ mesh, fields, ghostNodes }) => {
        const points = pointsOf(mesh);
        const here = (node: number) =>
          point.every((x: number, axis: number) => Math.abs(points[3 * node + axis] - x) < 1e-6);
        return Array.from(fields.get(named(variable))!.values).filter((_, node) => here(node) && !ghostNodes?.[node]);
      });
      expectClose(found, [value], 1e-20, variable);
    }
  });

  it.each(casesOf('silo').filter(({ computed }) => computed.meshes))('$entry', async ({ path, computed }) => {
    const [[mesh, expected]] = entries(computed.meshes);
    const { info, blocks } = await readMesh(path, { mesh });
    expect(info.cycle).toBe(computed.cycle);
    expect(info.time?.toPrecision(6)).toBe(computed.time?.toPrecision(6));
    expect(info.meshes[0]).toMatchObject({
      name: mesh,
      domains: expected.domains,
      spatialDimension: expected.dimension,
    });
    expect(sum(blocks.map((block) => nodeCount(block.mesh)))).toBe(expected.storedNodes);
    expectClose(boundsOf(blocks, expected.dimension), expected.storedBounds);
    const size = expected.volume ?? expected.area;
    if (size) {
      const ghosts = sum(blocks.map(({ ghostZones }) => ghostZones?.filter(Boolean).length ?? 0));
      expect([sum(blocks.map((block) => zoneCount(block.mesh))) - ghosts, ghosts]).toEqual([
        expected.realZones,
        expected.ghostZones,
      ]);
      expectClose([integral(blocks)], [size], 0, 'size');
    }
    for (const [name, variable] of entries(computed.variables)) {
      expect(info.variables).toContainEqual(expect.objectContaining({ name, mesh, centering: variable.centering }));
      expectClose(range(valuesIn(blocks, name)), variable.storedRange, 0, name);
      const scale = size * Math.max(...variable.storedRange.map(Math.abs));
      if (size) expectClose([integral(blocks, name)], [variable.weightedSum], scale, name);
      const [material] = Object.keys(computed.materials ?? {});
      const parts = Object.values<number>(variable.weightedSumByMaterial ?? {});
      if (parts.length > 0) expectClose(byMaterial(blocks, material, parts.length, name), parts, scale, name);
    }
    for (const [name, { sizeByMaterial, pointsByMaterial, names }] of entries(computed.materials)) {
      const sizes = entries(sizeByMaterial ?? pointsByMaterial);
      // The corpus has the blocks' names for this file. Its multi-block material has names of its own, which win.
      const own = path.endsWith('v16ck.h5') && name === 'mat2' ? ['', 'outer', 'middle', 'inner'] : names;
      const listed = sizes.map(([number]) => ({ number: Number(number), name: own?.[number] ?? number }));
      expect(info.materials.find((material) => material.name.toLowerCase() === name.toLowerCase())?.materials).toEqual(
        listed,
      );
      expectClose(
        byMaterial(blocks, name, sizes.length),
        sizes.map(([, value]) => value),
        0,
        name,
      );
    }
    for (const name of computed.otherVariables ?? []) expect(valuesIn(blocks, name)).toHaveLength(blocks.length);
    for (const [name, definition] of entries(computed.expressions))
      expect(info.expressions).toContainEqual({ name, definition });
    for (const [name, points] of entries(computed.curves)) {
      expect(valuesIn((await readMesh(path, { mesh: name })).blocks, name)[0]).toHaveLength(points);
    }
  });

  it.each(casesOf('silo').filter(({ computed }) => computed.outcome))('$entry', async ({ path, computed }) => {
    await expect(readMesh(path)).rejects.toThrow(
      computed.hdf5Filter ? /258 \(fpzip\).*not supported/ : /CSG.*not supported/,
    );
  });

  it.each(casesOf('blueprint'))('$entry', async ({ path, computed }) => {
    const { step, info, blocks } = await readMesh(path, { mesh: computed.topology });
    expect(info.meshes[0]).toMatchObject({
      name: computed.topology,
      domains: computed.domains,
      spatialDimension: computed.dimension,
    });
    expect([info.cycle, info.time?.toPrecision(6)]).toEqual([computed.cycle, computed.time?.toPrecision(6)]);
    expect(sum(blocks.map(({ mesh }) => nodeCount(mesh)))).toBe(computed.vertices);
    expect(sum(blocks.map(({ mesh }) => zoneCount(mesh)))).toBe(computed.elements);
    if (computed.bounds) {
      expectClose(boundsOf(blocks, computed.dimension), computed.bounds);
      expectClose([integral(blocks)], [computed.volume ?? computed.area]);
    }
    for (const [name, field] of entries(computed.fields)) {
      if (field.basis) {
        expect(step.notes!.join('\n')).toContain(`"${name}" is left out: high-order MFEM fields (${field.basis})`);
        continue;
      }
      const ranges: number[][] = field.range ? [field.range] : Object.values(field.componentRanges);
      const centering = field.association === 'vertex' ? 'node' : 'zone';
      expect(info.variables).toContainEqual(expect.objectContaining({ name, centering, components: ranges.length }));
      for (const [c, expected] of ranges.entries()) {
        expectClose(
          range(valuesIn(blocks, name).map((values) => values.filter((_, i) => i % ranges.length === c))),
          expected,
          0,
          name,
        );
      }
    }
    for (const { name, materials } of computed.sizeByMaterial ? [info.materials[0]] : []) {
      expect(materials.map((material) => material.name).sort()).toEqual(Object.keys(computed.sizeByMaterial).sort());
      expectClose(
        byMaterial(blocks, name, materials.length),
        materials.map((material) => computed.sizeByMaterial[material.name]),
      );
    }
  });
});
