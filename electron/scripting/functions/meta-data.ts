import { variablesOf } from '../../../shared/expressions/variables.ts';
import type { SourceInfo } from '../../../shared/protocol/catalog.ts';
import { floats, record } from '../calls.ts';

const CENTERINGS = { AVT_NODECENT: 0, AVT_ZONECENT: 1, AVT_NO_VARIABLE: 2, AVT_UNKNOWN_CENT: 3 };
const EXPRESSION_TYPES = Object.fromEntries(
  `Unknown ScalarMeshVar VectorMeshVar TensorMeshVar SymmetricTensorMeshVar ArrayMeshVar CurveMeshVar Mesh Material
  Species`
    .split(/\s+/)
    .map((name, number) => [name, number]),
);
const TYPE_OF_KIND = {
  scalar: 'ScalarMeshVar',
  vector: 'VectorMeshVar',
  curve: 'CurveMeshVar',
  mesh: 'Mesh',
  material: 'Material',
};
const SHOWN = { validVariable: 1, hideFromGUI: 0 };

const numbered = (noun: string, count: number, first = 0): string[] =>
  Array.from({ length: count }, (_, at) => `${noun}${first + at}`);

/** What GetMetaData returns. */
export function metaData(name: string, info: SourceInfo): object {
  const centring = { node: CENTERINGS.AVT_NODECENT, zone: CENTERINGS.AVT_ZONECENT };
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
          ...SHOWN,
          ...CENTERINGS,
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
          ...SHOWN,
          ...{ blockTitle: 'domains', blockPieceName: 'domain', groupTitle: 'levels', groupPieceName: 'level' },
          blockNames: numbered('domain', domains, firstDomainNumber),
          groupNames: numbered('level', levels),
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
        ...SHOWN,
        numMaterials: materials.length,
        materialNames: materials.map((one) => one.name),
      }),
    ),
    ...Object.fromEntries(['symmTensors', 'arrays', 'labels', 'species', 'subsets'].map((list) => [list, []])),
    exprList: record('ExpressionList', {
      expressions: info.expressions.map((one) => {
        const kind = kinds.get(one.name);
        const type = EXPRESSION_TYPES[kind ? TYPE_OF_KIND[kind] : 'Unknown'];
        return record('Expression', { ...one, type, hidden: 0, fromDB: 1, autoExpression: 0, ...EXPRESSION_TYPES });
      }),
    }),
  });
}
