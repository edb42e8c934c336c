import { FUNCTIONS } from '../expressions/functions.ts';
import type { Definition } from './definition.ts';
import type { Field, Fields } from './fields.ts';
import { OPERATORS } from './operators/all.ts';
import { PLOTS } from './plots/all.ts';
import { QUERIES } from './queries.ts';
import { VIEW_DEFINITIONS, VIEW_PART_DEFINITIONS } from './views/all.ts';

const INTRODUCTION = `# Reference

Every plot, operator, view setting, query and expression function, with VisIt's names and defaults. A variable field of
\`"default"\` means the plot's variable. Fields listed as having no effect are stored and saved, and nothing reads them.
[Analysis](analysis.md) and [Expressions](expressions.md) explain the rules.

\`npm run reference\` writes this page from the definitions in \`shared/\`.`;

const LONGEST_DEFAULT = 40;

const code = (text: unknown): string => `\`${text}\``;
const codes = (texts: readonly string[]): string => texts.map(code).join(', ');

/** Laid out as the formatter would. A column that is empty throughout is left out. */
function table(headings: string[], rows: string[][]): string {
  const columns = headings
    .map((heading, at) => [heading, ...rows.map((row) => row[at].replaceAll('|', '\\|'))])
    .filter(([, ...cells]) => cells.some(Boolean))
    .map(([heading, ...cells]) => {
      const width = Math.max(3, heading.length, ...cells.map((cell) => cell.length));
      return [heading, '-'.repeat(width), ...cells].map((cell) => cell.padEnd(width));
    });
  return columns[0].map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}

function typeOf(field: Field): string {
  switch (field.kind) {
    case 'enum':
      return codes(field.values);
    case 'variable':
      return `${field.accepts} variable`;
    case 'object':
      return field.typeName;
    case 'objectList':
      return `list of ${field.typeName}`;
    case 'color':
      return 'RGBA bytes';
    case 'colorTable':
      return 'colour table';
    case 'int':
    case 'double':
      return [
        field.kind,
        field.min !== undefined && `from ${field.min}`,
        field.max !== undefined && `up to ${field.max}`,
      ]
        .filter(Boolean)
        .join(' ');
    default: {
      const [, item, list] = /^(.*?)(Array|Vector)?$/.exec(field.kind) as string[];
      return list === 'Array' ? `${(field.default as number[]).length} ${item}s` : list ? `list of ${item}s` : item;
    }
  }
}

function rowFor([name, field]: [string, Field]): string[] {
  const value = JSON.stringify(field.default);
  const unsupported =
    field.kind === 'enum' && field.unsupported?.length ? `No effect: ${codes(field.unsupported)}.` : '';
  const label = [...new Set([field.group, field.label])].filter(Boolean).join(': ');
  return [
    code(name),
    typeOf(field),
    value.length <= LONGEST_DEFAULT ? code(value) : '',
    field.label ? label : '',
    [field.help, unsupported].filter(Boolean).join(' '),
  ];
}

/** The fields of a nested object follow it, under their full names. */
function flattened(fields: Fields, prefix = ''): [string, Field][] {
  return Object.entries(fields).flatMap(([name, field]): [string, Field][] =>
    field.kind === 'object' && field.effect !== 'none'
      ? flattened(field.fields, `${prefix}${name}.`)
      : [[prefix + name, field]],
  );
}

function entryFor({ name, summary, fields }: Definition): string[] {
  const all = flattened(fields);
  const used = all.filter(([, { effect }]) => effect !== 'none');
  const unused = all.filter(([, { effect }]) => effect === 'none').map(([field]) => field);
  return [
    `### ${name}`,
    summary,
    used.length > 0 ? table(['Field', 'Type', 'Default', 'In the window', 'Note'], used.map(rowFor)) : '',
    unused.length > 0 ? `No effect: ${codes(unused)}.` : '',
  ];
}

function section(title: string, definitions: Definition[]): string[] {
  const links = definitions.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(', ');
  return [`## ${title}`, links, ...definitions.flatMap(entryFor)];
}

function queries(): string[] {
  const argumentsOf = ({ fields }: Definition): string =>
    codes(Object.entries(fields).map(([name, field]) => `${name}=${JSON.stringify(field.default)}`));
  const rows = QUERIES.map((query) => [code(query.name), query.summary, argumentsOf(query)]);
  return ['## Queries', table(['Name', 'Gives', 'Arguments'], rows)];
}

function functions(): string[] {
  const groups = [...new Set(FUNCTIONS.map(({ group }) => group))].flatMap((title) => {
    const rows = FUNCTIONS.filter(({ group }) => group === title).map(({ signature, help, aliases }) => [
      code(signature),
      help,
      codes(aliases),
    ]);
    return [`### ${title}`, table(['Function', 'Gives', 'Also called'], rows)];
  });
  return ['## Expression functions', ...groups];
}

/** The text of docs/reference.md. */
export function referencePage(): string {
  const parts = [
    INTRODUCTION,
    ...section('Plots', PLOTS),
    ...section('Operators', OPERATORS),
    ...section('Views', VIEW_DEFINITIONS),
    ...section('Annotation objects, legends and lights', VIEW_PART_DEFINITIONS),
    ...queries(),
    ...functions(),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
