import { PLOTS } from '../definitions/plots/all.ts';
import type { StepInfo } from '../protocol/catalog.ts';
import type { Command } from './commands.ts';

/** Arrays that writers add for their own bookkeeping, and columns that only repeat a coordinate. */
const BOOKKEEPING = /^(vtk|avt|cell_?id|node_?id|proc|rank$|ascent_ghosts$|[xyz]$)/i;

/** The plot that a newly opened source starts with, if it holds anything. */
export function firstPlot(info: StepInfo, sourceId: string, viewId: string): Command | undefined {
  const isCurve = (mesh: string): boolean => info.meshes.some((m) => m.name === mesh && m.spatialDimension === 1);
  const scalars = info.variables.filter(({ components }) => components === 1);
  const fields = scalars.filter(({ mesh }) => !isCurve(mesh));
  const candidates: [string, { name: string } | undefined][] = [
    ['Pseudocolor', fields.find(({ name }) => !BOOKKEEPING.test(name)) ?? fields[0]],
    ['Curve', scalars.find(({ mesh }) => isCurve(mesh))],
    ['Mesh', info.meshes[0]],
  ];
  for (const [plotType, variable] of candidates) {
    const definition = PLOTS.find(({ name }) => name === plotType);
    if (!variable || !definition) continue;
    return {
      type: 'addPlot',
      sourceId,
      viewId,
      plotType,
      variable: variable.name,
      attributes: definition.interactiveDefaults,
    };
  }
  return undefined;
}
