import { truncated } from '../io/failures.ts';
import { asNarrowText, withFile } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { outlineXml, type XmlElement } from '../vtk-xml/elements.ts';
import { vtkXmlType } from '../vtk-xml/format.ts';
import type { Part } from './parts.ts';
import { databaseOfSteps } from './steps.ts';

function partsUnder(parent: XmlElement, attribute: string, names: string[]): Part[] {
  return parent.children.flatMap((element) => {
    const { name, [attribute]: file } = element.attributes;
    const path = name ? [...names, name] : names;
    return file ? [{ file, name: path.join('/') || undefined }] : partsUnder(element, attribute, path);
  });
}

function indexFormat(name: string, extensions: string[], types: RegExp, attribute: string, varied: boolean): Format {
  return {
    name,
    extensions,
    recognises: (head) => types.test(vtkXmlType(head) ?? ''),
    async open(path, context) {
      const { root, complete } = await withFile(path, async (file) => outlineXml(await asNarrowText(file)));
      if (!complete) throw truncated('its XML is not closed');
      const parts = partsUnder(root, attribute, []);
      return databaseOfSteps(path, { format: name, steps: parts.length > 0 ? [parts] : [], varied }, context);
    },
  };
}

export const VTK_PARALLEL = indexFormat(
  'VTK parallel XML',
  ['.pvti', '.pvtr', '.pvts', '.pvtu', '.pvtp'],
  /^P(?:ImageData|PolyData|(?:Rectilinear|Structured|Unstructured)Grid)$/,
  'Source',
  false,
);

export const VTK_MULTIBLOCK = indexFormat(
  'VTK multiblock',
  ['.vtm', '.vtmb', '.vtpd', '.vtpc'],
  /^vtk(?:Multi(?:Block|Piece|Group)DataSet|PartitionedDataSet(?:Collection)?)$/,
  'file',
  true,
);
