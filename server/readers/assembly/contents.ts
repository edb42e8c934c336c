import type { MeshInfo, NamedExpression, VariableInfo } from '../../../shared/protocol/catalog.ts';
import type { Domain, Step } from '../types.ts';
import { curveDomain } from './curves.ts';
import { scalarOn } from './scalars.ts';

/** A mesh with its variables, for a step that is put together from several kinds of file. */
export interface Content {
  mesh: MeshInfo;
  variables: VariableInfo[];
  expressions?: NamedExpression[];
  domain(index: number): Promise<Domain>;
}

/** A curve against time. */
export function timeCurve(
  name: string,
  read: () => Promise<{ times: ArrayLike<number>; values: ArrayLike<number> }>,
  label = name,
): Content {
  return {
    mesh: { name, spatialDimension: 1, domains: 1, axisLabels: ['time', label] },
    variables: [scalarOn(name, name)],
    domain: async () => curveDomain(name, () => read().then(({ times, values }) => ({ x: times, y: values }))),
  };
}

export function stepOfContents(contents: Content[], notes?: string[]): Step {
  const byMesh = new Map(contents.map((content) => [content.mesh.name, content]));
  return {
    info: {
      meshes: contents.map(({ mesh }) => mesh),
      variables: contents.flatMap(({ variables }) => variables),
      materials: [],
      expressions: contents.flatMap(({ expressions = [] }) => expressions),
    },
    notes,
    domain: (mesh, index) => (byMesh.get(mesh) as Content).domain(index),
  };
}

export const contentsOf = (step: Step): Content[] =>
  step.info.meshes.map((mesh) => ({
    mesh,
    variables: step.info.variables.filter((variable) => variable.mesh === mesh.name),
    domain: (index) => step.domain(mesh.name, index),
  }));
