import type { SourceInfo } from '../../protocol/catalog.ts';

export function sourceInfo(times: number[] = []): SourceInfo {
  return {
    format: 'Test',
    notes: [],
    timeSteps: times.length || 1,
    times,
    cycles: [],
    meshes: [
      { name: 'mesh', spatialDimension: 3, domains: 1 },
      { name: 'plane', spatialDimension: 2, domains: 1 },
    ],
    variables: [
      { name: 'density', mesh: 'mesh', centering: 'node', components: 1 },
      { name: 'velocity', mesh: 'mesh', centering: 'zone', components: 3 },
      { name: 'wind', mesh: 'plane', centering: 'node', components: 2 },
    ],
    materials: [{ name: 'mat', mesh: 'mesh', materials: [{ number: 1, name: '1 steel' }] }],
    expressions: [],
  };
}
