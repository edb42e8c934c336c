import { variablesOf } from '../../../shared/expressions/variables.ts';
import type { SourceInfo } from '../../../shared/protocol/catalog.ts';
import { floats, record } from '../calls.ts';

/** What GetMetaData returns. */
export function metaData(name: string, info: SourceInfo): object {
  const centring = { node: 0, zone: 1 };
  const kinds = new Map(variablesOf(info, []).map(({ name, kind }) => [name, kind]));
  const variables = (kind: string | undefined, type: string): object[] =>
    info.variables
      .filter(({ name }) => kinds.get(name) === kind)
      .map(({ name, mesh, centering, components, units = '' }) =>
        record(type, {
          name,
          originalName: name,
          meshName: mesh,
          centering: centring[centering],
          varDim: components,
          units,
          hasUnits: Number(units !== ''),
          validVariable: 1,
          hideFromGUI: 0,
        }),
      );
  const meshes = info.meshes.filter(({ spatialDimension }) => spatialDimension > 1);
  const steps = Array.from({ length: info.timeSteps }, (_, step) => step);
  return record('avtDatabaseMetaData', {
    databaseName: name,
    fileFormat: info.format,
    numStates: info.timeSteps,
    isVirtualDatabase: Number(name.endsWith(' database')),
    times: floats(steps.map((step) => info.times[step] ?? step)),
    cycles: steps.map((step) => info.cycles[step] ?? step),
    timesAreAccurate: steps.map((step) => Number(step < info.times.length)),
    cyclesAreAccurate: steps.map((step) => Number(step < info.cycles.length)),
    meshes: meshes.map(
      ({ name, spatialDimension, domains, firstDomainNumber = 0, levels = 0, bounds, axisLabels, axisUnits }) =>
        record('avtMeshMetaData', {
          name,
          originalName: name,
          spatialDimension,
          numBlocks: domains,
          numGroups: levels,
          ...Object.fromEntries(
            [...'xyz'].flatMap((axis, i) => [
              [`${axis}Label`, axisLabels?.[i] ?? `${axis.toUpperCase()}-Axis`],
              [`${axis}Units`, axisUnits?.[i] ?? ''],
            ]),
          ),
          validVariable: 1,
          hideFromGUI: 0,
          blockOrigin: firstDomainNumber,
          hasSpatialExtents: Number(bounds !== undefined),
          minSpatialExtents: floats([0, 2, 4].map((i) => bounds?.[i] ?? 0)),
          maxSpatialExtents: floats([1, 3, 5].map((i) => bounds?.[i] ?? 0)),
        }),
    ),
    scalars: variables('scalar', 'avtScalarMetaData'),
    vectors: variables('vector', 'avtVectorMetaData'),
    tensors: variables(undefined, 'avtTensorMetaData'),
    curves: variables('curve', 'avtCurveMetaData'),
    materials: info.materials.map(({ name, mesh, materials }) =>
      record('avtMaterialMetaData', {
        name,
        meshName: mesh,
        numMaterials: materials.length,
        materialNames: materials.map((one) => one.name),
      }),
    ),
    ...Object.fromEntries(['symmTensors', 'arrays', 'labels', 'species', 'subsets'].map((list) => [list, []])),
    exprList: record('ExpressionList', {
      expressions: info.expressions.map((one) => record('Expression', { ...one })),
    }),
  });
}
