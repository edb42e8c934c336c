import { describe, expect, test } from 'vitest';
import { HOT } from '../color/default-tables.ts';
import { assignAttributes } from '../definitions/assign.ts';
import { defaultsOf } from '../definitions/fields.ts';
import { OPERATORS } from '../definitions/operators/all.ts';
import { PLOTS } from '../definitions/plots/all.ts';
import { VIEW_DEFINITIONS } from '../definitions/views/all.ts';
import { definitionOfType, readAttributeFile, writeAttributeFile } from './attribute-file.ts';
import { readColorTableFile, writeColorTableFile } from './color-table-file.ts';

const field = (name, type, value) => `<Field name="${name}" type="${type}">${value}</Field>`;
const object = (name, ...children) => `<Object name="${name}">${children.join('\n')}</Object>`;
const read = (type, ...children) => readAttributeFile(object(`${type}Attributes`, ...children), 'a.xml');

test.each([...PLOTS, ...OPERATORS, ...VIEW_DEFINITIONS])('$name survives saving', (definition) => {
  const defaults = defaultsOf(definition.fields);
  for (const attributes of [defaults, assignAttributes(definition, defaults, definition.interactiveDefaults ?? {})]) {
    const loaded = readAttributeFile(writeAttributeFile(definition, attributes), 'a.xml');
    expect(loaded.attributes).toEqual(attributes);
    expect(loaded.ignored.filter(({ reason }) => !reason.includes('kept'))).toEqual([]);
  }
});

test('a Slice whose normal was set after its axis survives saving', () => {
  const slice = definitionOfType('SliceAttributes')!;
  const tilted = assignAttributes(slice, defaultsOf(slice.fields), { normal: [1, 2, 3] });
  expect(readAttributeFile(writeAttributeFile(slice, tilted), 'a.xml').attributes.normal).toEqual([1, 2, 3]);
  expect(read('Slice', field('axisType', 'string', 'ZAxis')).attributes.normal).toEqual([0, 0, 1]);
});

test("colours and numbered enums are written in VisIt's form", () => {
  const text = writeAttributeFile(definitionOfType('MeshAttributes')!, { meshColor: [1, 2, 3, 4] });
  expect(text).toContain(`    <Object name="meshColor">
        <Object name="ColorAttribute">
            <Field name="color" type="unsignedCharArray" length="4">1 2 3 4 </Field>`);
  expect(text).toContain('<Field name="pointType" type="int">6</Field>');
});

test('old names lead to their successors', () => {
  expect(read('Vector', field('colorByMag', 'bool', false))).toMatchObject({
    changes: { colorByMagnitude: false },
    ignored: [],
  });
  const volume = [
    field('rendererType', 'string', 'RayCasting'),
    field('ospraySpp', 'int', 4),
    field('resampleFlag', 'bool', false),
  ];
  expect(read('Volume', ...volume).changes).toEqual({
    rendererType: 'Composite',
    OSPRaySPP: 4,
    resampleType: 'SingleDomain',
  });
  const ends = [field('endPointType', 'string', 'Heads'), field('endPointStyle', 'string', 'Cones')];
  expect(read('Pseudocolor', field('limitsMode', 'string', 'CurrentPlot'), ...ends).changes).toEqual({
    limitsMode: 'ActualData',
    headStyle: 'Cones',
    tailStyle: 'None',
  });
});

test('what has no effect is listed, and the rest loads', () => {
  const { changes, ignored } = read(
    'Pseudocolor',
    field('lineStyle', 'int', 0),
    field('sparkle', 'bool', true),
    field('scaling', 'string', 'Cubic'),
    field('opacity', 'double', 2),
    field('centering', 'int', 2),
  );
  expect(changes).toEqual({ centering: 'Zonal', opacity: 1 });
  expect(ignored).toEqual([
    { name: 'lineStyle', reason: 'VisIt no longer has it' },
    { name: 'sparkle', reason: 'Pseudocolor has no such field' },
    { name: 'scaling', reason: 'it must be one of Linear, Log, Skew, not "Cubic"' },
    { name: 'opacity', reason: '2 is out of range, so 1 is used' },
  ]);
  expect(read('Volume', field('smoothData', 'bool', true)).ignored).toMatchObject([{ name: 'smoothData' }]);
});

test('loading merges, within nested objects too', () => {
  const definition = definitionOfType('AnnotationAttributes')!;
  const current = assignAttributes(definition, {}, { timeInfoFlag: false, axes3D: { triadFlag: false } });
  const text = object('AnnotationAttributes', object('axes3D', object('Axes3D', field('bboxFlag', 'bool', false))));
  expect(readAttributeFile(text, 'a.xml', { definition, current }).attributes).toMatchObject({
    timeInfoFlag: false,
    axes3D: { triadFlag: false, bboxFlag: false },
  });
});

test('failures name the file and the cause', () => {
  const target = { definition: definitionOfType('MeshAttributes')! };
  expect(() => readAttributeFile(object('VectorAttributes'), 'a.xml', target)).toThrow(
    'a.xml holds VectorAttributes, not MeshAttributes.',
  );
  expect(() => read('Streamline')).toThrow('a.xml holds StreamlineAttributes');
  expect(() => read('Pseudocolor', field('min', 'double', '0,5'))).toThrow('a.xml: min must be a number, not "0,5".');
});

describe('colour tables', () => {
  const table = (...children) =>
    readColorTableFile(object('ColorTable', object('ColorControlPointList', ...children)), 'dir/Ice.CT');
  const point = (position, colors = '1 2 3 4') =>
    object('ColorControlPoint', field('colors', 'unsignedCharArray', colors), field('position', 'float', position));

  test('survive saving', () => expect(readColorTableFile(writeColorTableFile(HOT), 'hot.ct').table).toEqual(HOT));

  test('the compact form and old flags', () => {
    const loaded = table(
      field('compactColors', 'unsignedCharVector', '1 2 3 4 5 6 7 8'),
      field('compactPositions', 'floatVector', '0 0.5'),
      field('smoothingFlag', 'bool', false),
      field('equalSpacingFlag', 'bool', true),
    );
    const controlPoints = [
      { colors: [1, 2, 3, 4], position: 0 },
      { colors: [5, 6, 7, 8], position: 0.5 },
    ];
    expect(loaded).toMatchObject({ name: 'Ice', table: { controlPoints, smoothing: 'None', equal: true } });
  });

  test('bad points are refused', () => {
    expect(() => table(point(0.5), point(0.2))).toThrow('control point 2 is at 0.2');
    expect(() => table(point(0, '300 0 0 255'))).toThrow('bad colour');
    expect(() => table()).toThrow('no control points');
  });
});
