import { type ColorTable, colorControlPointListFields } from '../color/control-points.ts';
import { type Attributes, defaultsOf } from '../definitions/fields.ts';
import { FarglassError } from '../errors.ts';
import type { XmlObject } from '../xml/nodes.ts';
import { childObjects, namingFile, readXml } from '../xml/read.ts';
import { writeXml } from '../xml/write.ts';
import { changesFromXml, type Ignored, innermost } from './from-xml.ts';
import { objectToXml } from './to-xml.ts';

export const COLOR_TABLE_TYPE = 'ColorTable';
const LIST = { name: 'ColorControlPointList', fields: colorControlPointListFields };

/** The release of VisIt whose layout we write. */
const VISIT_VERSION = '3.4.0';

interface ColorTableFile {
  /** The file's name without its folder and `.ct`, as in VisIt. */
  name: string;
  table: ColorTable;
  ignored: Ignored[];
}

export function readColorTableFile(content: Uint8Array | string, fileName: string): ColorTableFile {
  return colorTableFromXml(readXml(content, fileName), fileName);
}

export function colorTableFromXml(root: XmlObject, fileName: string): ColorTableFile {
  const list = root.name === LIST.name ? root : childObjects(innermost(root), LIST.name)[0];
  if (!list) throw new FarglassError(`${fileName} is not a colour table: ${root.name} holds no ${LIST.name}.`);
  return namingFile(fileName, () => {
    const defaults = defaultsOf(LIST.fields);
    const { changes, ignored } = changesFromXml(list, LIST, defaults);
    const table: ColorTable = { ...defaults, ...changes };
    const badColor = ignored.find(({ name }) => name === 'controlPoints.colors');
    if (badColor) throw new FarglassError(`a control point has a bad colour: ${badColor.reason}.`);
    checkPositions(table);
    return { name: fileName.replace(/^.*[\\/]|\.ct$/gi, ''), table, ignored };
  });
}

/** VisIt drops such a table without a word. */
function checkPositions({ controlPoints }: ColorTable): void {
  if (controlPoints.length === 0) throw new FarglassError('the colour table has no control points.');
  controlPoints.forEach(({ position }, i) => {
    const least = controlPoints[i - 1]?.position ?? 0;
    if (position >= least && position <= 1) return;
    throw new FarglassError(`control point ${i + 1} is at ${position}, but positions must rise from 0 to 1.`);
  });
}

export function writeColorTableFile(table: Attributes): string {
  const version = { name: 'Version', type: 'string', tokens: [VISIT_VERSION] };
  return writeXml({ name: COLOR_TABLE_TYPE, children: [version, objectToXml(LIST.name, LIST.fields, table)] });
}
