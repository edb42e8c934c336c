import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Definition } from '../../../shared/definitions/definition.ts';
import type { Field, Fields } from '../../../shared/definitions/fields.ts';
import { OPERATORS } from '../../../shared/definitions/operators/all.ts';
import { PLOTS } from '../../../shared/definitions/plots/all.ts';
import { QUERIES } from '../../../shared/definitions/queries.ts';
import { View3D } from '../../../shared/definitions/views/cameras.ts';
import { Annotation } from '../object-types.ts';

function typeOf(field: Field): string {
  if (field.kind === 'enum') return field.values.map((value) => JSON.stringify(value)).join(' | ');
  if (field.kind === 'object') return shapeOf(field.fields);
  if (field.kind === 'objectList') return `${shapeOf(field.fields)}[]`;
  if (field.kind === 'stringVector') return 'string[]';
  return Array.isArray(field.default) ? 'number[]' : typeof field.default;
}

const shapeOf = (fields: Fields): string =>
  `{ ${Object.entries(fields)
    .map(([name, field]) => `${name}?: ${typeOf(field)};`)
    .join(' ')} }`;

const table = (name: string, definitions: Definition[]): string =>
  [
    `export interface ${name} {`,
    ...definitions.map((one) => `  /** ${one.summary} */\n  ${JSON.stringify(one.name)}: ${shapeOf(one.fields)};`),
    '}',
  ].join('\n');

/** The build's part: the package's declarations. */
export async function writeApiTypes(sources: string, folder: string): Promise<void> {
  const settings = [
    table('PlotSettings', PLOTS),
    table('OperatorSettings', OPERATORS),
    table('QueryArguments', QUERIES),
    `export type View3DSettings = ${shapeOf(View3D.fields)};`,
    `export type AnnotationSettings = ${shapeOf(Annotation.fields)};`,
  ];
  const types = (await readFile(join(sources, 'types.ts'), 'utf8')).replace('./settings.ts', './settings.js');
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'settings.d.ts'), `${settings.join('\n\n')}\n`);
  await writeFile(join(folder, 'index.d.ts'), `${types}\nexport declare const launch: Launch;\n`);
}
