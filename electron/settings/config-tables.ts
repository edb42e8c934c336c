import { colorTableFromXml } from '../../shared/attribute-files/color-table-file.ts';
import { type ColorTable, colorControlPointListFields } from '../../shared/color/control-points.ts';
import { FarglassError } from '../../shared/errors.ts';
import { isXmlObject, type XmlField, type XmlNode, type XmlObject } from '../../shared/xml/nodes.ts';
import { objectsIn, put, tokensOf } from './settings-file.ts';

/* A config holds colour tables as `table00`, `table01` and so on, each with one flat list of positions and colours. */

const field = (name: string, type: string, ...values: unknown[]): XmlField => ({
  name,
  type,
  tokens: values.map(String),
});

export const tableName = (stored: XmlObject): string => tokensOf(stored, 'ctName')[0] ?? stored.name;

export function tableFromConfig(stored: XmlObject): ColorTable {
  const numbers = tokensOf(stored, 'controlPts');
  const width = tokensOf(stored, 'colorsHaveOpacity')[0] === 'true' ? 5 : 4;
  if (numbers.length % width !== 0) {
    throw new FarglassError(`${tableName(stored)}: controlPts must hold ${width} numbers for each point.`);
  }
  const points = Array.from({ length: numbers.length / width }, (_, at): XmlObject => {
    const [position, red, green, blue, alpha = 255] = numbers.slice(at * width, (at + 1) * width);
    const colors = field('colors', 'unsignedCharArray', red, green, blue, alpha);
    return { name: 'ColorControlPoint', children: [colors, field('position', 'float', position)] };
  });
  const settings = stored.children.flatMap((node): XmlNode[] => {
    if (isXmlObject(node)) return [];
    if (node.name === 'smooth') return [field('smoothing', 'int', Number(node.tokens[0] === 'true'))];
    return Object.hasOwn(colorControlPointListFields, node.name) ? [node] : [];
  });
  const list = { name: 'ColorControlPointList', children: [...points, ...settings] };
  return colorTableFromXml(list, tableName(stored)).table;
}

export function putTable(tables: XmlObject, name: string, table: ColorTable): void {
  const others = objectsIn(tables);
  let place = others.find((stored) => tableName(stored) === name)?.name;
  for (let number = 0; !place; number++) {
    const free = `table${String(number).padStart(2, '0')}`;
    if (!others.some((stored) => stored.name === free)) place = free;
  }
  const children = [
    field('ctName', 'string', name),
    field('equal', 'bool', table.equal),
    field('smoothing', 'int', colorControlPointListFields.smoothing.values.indexOf(table.smoothing)),
    field('discrete', 'bool', table.discrete),
    field('colorsHaveOpacity', 'bool', true),
    field('controlPts', 'floatVector', ...table.controlPoints.flatMap(({ position, colors }) => [position, ...colors])),
  ];
  put(tables, { name: place, children });
  put(tables, field('Ntables', 'int', objectsIn(tables).length));
}
