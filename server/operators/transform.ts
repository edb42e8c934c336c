import type { AttributesOf } from '../../shared/definitions/fields.ts';
import type { Transform } from '../../shared/definitions/operators/transform.ts';
import { FarglassError } from '../../shared/errors.ts';
import { radians } from '../../shared/numbers.ts';
import { averageToNodes, withField } from '../mesh/fields.ts';
import { pointsOf, withPoints } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { mapBlocks } from '../pipeline/parts.ts';
import type { Dataset, Operator } from '../pipeline/types.ts';
import { convertedBlock, SYSTEMS } from './coordinate-systems.ts';
import {
  applied,
  composed,
  IDENTITY,
  inverse,
  type Matrix,
  matrixOf,
  movedBlock,
  rotation,
  scaling,
  translation,
} from './matrices.ts';

type TransformAttributes = AttributesOf<typeof Transform.fields>;

function matrixFrom(a: TransformAttributes): Matrix {
  if (a.transformType === 'Similarity') {
    const angle = a.rotateType === 'Deg' ? radians(a.rotateAmount) : a.rotateAmount;
    return composed(
      a.doRotate ? rotation(a.rotateOrigin, a.rotateAxis, angle) : IDENTITY,
      a.doScale ? scaling(a.scaleOrigin, [a.scaleX, a.scaleY, a.scaleZ]) : IDENTITY,
      a.doTranslate ? translation([a.translateX, a.translateY, a.translateZ]) : IDENTITY,
    );
  }
  const given = matrixOf((row, column) => a[`m${row}${column}` as 'm00']);
  const matrix = a.invertLinearTransform ? inverse(given) : given;
  if (!matrix) throw new FarglassError('Transform: the matrix has no inverse.');
  return matrix;
}

/** A curve's values are its y coordinates. */
function movedCurve(block: Block, name: string, matrix: Matrix): Block {
  const field = block.fields.get(name);
  if (!field) return block;
  const { values } = averageToNodes(block, field);
  const points = applied(
    matrix,
    Float64Array.from(pointsOf(block.mesh), (value, at) => (at % 3 === 1 ? values[(at - 1) / 3] : value)),
    1,
  );
  const mesh = withPoints(
    block.mesh,
    points.map((value, at) => (at % 3 === 0 ? value : 0)),
  );
  return withField({ ...block, mesh }, name, {
    centering: 'node',
    components: 1,
    values: points.filter((_, at) => at % 3 === 1),
  });
}

function converted(
  input: Dataset,
  { inputCoordSys: from, outputCoordSys: to, vectorTransformMethod }: TransformAttributes,
): Dataset {
  if (from === to) return input;
  if (input.spatialDimension === 1)
    throw new FarglassError('Transform: a curve has no coordinate system to change.', {
      hint: "Use the Curve plot's polarToCartesian.",
    });
  const result = mapBlocks(input, (block) => convertedBlock(block, SYSTEMS[from], SYSTEMS[to], vectorTransformMethod));
  const spatialDimension = from === 'Spherical' || to === 'Spherical' ? 3 : input.spatialDimension;
  return { ...result, spatialDimension, axisLabels: SYSTEMS[to].labels, box: undefined };
}

export const transform: Operator<TransformAttributes> = {
  async apply(input, a) {
    if (a.transformType === 'Coordinate') return converted(input, a);
    const matrix = matrixFrom(a);
    if (input.spatialDimension === 1) return mapBlocks(input, (block) => movedCurve(block, input.variable, matrix));
    const tilts = matrix[2][0] !== 0 || matrix[2][1] !== 0;
    const moved = mapBlocks(input, (block) => movedBlock(block, matrix, a.transformVectors));
    return { ...moved, spatialDimension: tilts ? 3 : input.spatialDimension, box: undefined };
  },
};
