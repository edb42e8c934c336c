import type { Command } from 'commander';
import { attributesFromXml, attributeType, describeIgnored } from '../../shared/attribute-files/attribute-file.ts';
import { COLOR_TABLE_TYPE, colorTableFromXml } from '../../shared/attribute-files/color-table-file.ts';
import type { Ignored } from '../../shared/attribute-files/from-xml.ts';
import type { Attributes, AttributeValue } from '../../shared/definitions/fields.ts';
import { mayHoldActions } from '../../shared/protocol/following.ts';
import { decodeText } from '../../shared/text.ts';
import { readXml } from '../../shared/xml/read.ts';
import { readActions } from '../ascent/actions.ts';
import { holdsActions } from '../ascent/load.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { type OutputOptions, withJson } from './options.ts';
import { printResult, say, table } from './terminal.ts';

export function addAttributesCommand(program: Command): void {
  withJson(program.command('attributes <file>'))
    .description(
      "show what a VisIt attribute XML, a .ct file or Ascent's actions file sets, and what in it has no effect",
    )
    .action(show);
}

async function show(file: string, options: OutputOptions): Promise<void> {
  const { type, fields, ignored } = await load(file);
  const reasons = Object.fromEntries(ignored.map(({ name, reason }) => [name, reason]));
  const rows = Object.entries(fields).flatMap(([name, value]) => rowsOf(`  ${name}`, value));
  const footer = ignored.length > 0 ? `No effect:\n${describeIgnored(ignored).replace(/^/gm, '  ')}` : '';
  const text = `${type}\n${table(rows)}\n\n${footer}`.trimEnd();
  printResult(options, { type, fields, ignored: Object.keys(reasons), reasons }, text);
}

async function load(file: string): Promise<{ type: string; fields: Attributes; ignored: Ignored[] }> {
  const bytes = await readSettingsFile(file, say);
  if (mayHoldActions(file) || (holdsActions(bytes) && !decodeText(bytes).trimStart().startsWith('<'))) {
    const { outline, ignored } = readActions(file, bytes);
    return { type: 'AscentActions', fields: outline, ignored };
  }
  const root = readXml(bytes, file);
  if (root.name === COLOR_TABLE_TYPE || root.name === 'ColorControlPointList') {
    const { table: fields, ignored } = colorTableFromXml(root, file);
    return { type: COLOR_TABLE_TYPE, fields, ignored };
  }
  const { definition, attributes, ignored } = attributesFromXml(root, file);
  return { type: attributeType(definition), fields: attributes, ignored };
}

function rowsOf(path: string, value: AttributeValue): string[][] {
  const isPlain = (item: AttributeValue): boolean => typeof item !== 'object';
  if (value === null || [value].flat().every(isPlain)) return [[path, [value].flat().join(' ')]];
  return Object.entries(value).flatMap(([key, item]) => rowsOf(`${path}.${key}`, item));
}
