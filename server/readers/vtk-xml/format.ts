import { datasetOpener } from '../dataset/database.ts';
import { headText } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { scanVtkXml } from './scan.ts';

/** The `type` of the VTKFile element, if the file starts like VTK XML. */
export function vtkXmlType(head: Uint8Array): string | undefined {
  const text = headText(head).replace(/<!--[\s\S]*?(?:-->|$)/g, '');
  return /^\s*</.test(text) ? /<VTKFile\b[^>]*?\stype\s*=\s*["']([^"']*)/.exec(text)?.[1] : undefined;
}

export const VTK_XML: Format = {
  name: 'VTK XML',
  extensions: ['.vti', '.vtr', '.vts', '.vtu', '.vtp'],
  recognises: (head) => vtkXmlType(head) !== undefined,
  open: datasetOpener('VTK XML', scanVtkXml),
};
