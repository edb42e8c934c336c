import { capitalised } from '../../../shared/scripting/python-text.ts';
import type { FunctionSchema, Schema } from './schema.ts';
import type { FieldSchema, TypeSchema } from './type-schemas.ts';

const HEAD = `# Generated from the definitions of plots, operators and functions.
from typing import Any, ClassVar, Sequence

from ._helpers import (
@HELPERS
)
from ._link import VisItException as VisItException
from ._records import Record as Record
from ._sil import SILRestriction as SILRestriction

class AttributeObject:
    def __init__(self, in_use: int = ...) -> None: ...`;

/** What reading the field gives, and what may be assigned to it. */
function typesOf({ kind, type }: FieldSchema): [read: string, written: string] {
  const element =
    { double: 'float', string: 'str', colorTable: 'str', variable: 'str' }[kind.replace(/Array|Vector/, '')] ?? 'int';
  if (kind === 'object') return [type as string, type as string];
  if (kind === 'objectList') return [`tuple[${type}, ...]`, `Sequence[${type}]`];
  if (kind.endsWith('Vector')) return [`tuple[${element}, ...]`, `${element} | Sequence[${element}]`];
  return kind.endsWith('Array') || kind === 'color'
    ? [`tuple[${element}, ...]`, `Sequence[${element}]`]
    : [element, element];
}

function fieldStub(field: FieldSchema): string[] {
  const { name, kind, type } = field;
  const [read, written] = typesOf(field);
  const Name = capitalised(name);
  const attribute =
    read === written
      ? [`${name}: ${read}`]
      : [
          '@property',
          `def ${name}(self) -> ${read}: ...`,
          `@${name}.setter`,
          `def ${name}(self, value: ${written}) -> None: ...`,
        ];
  if (kind === 'objectList') {
    const methods = [
      `Get${Name}(self, index: int) -> ${type}`,
      `GetNum${Name}(self) -> int`,
      `Add${Name}(self, item: ${type}) -> None`,
      `Remove${Name}(self, index: int) -> None`,
      `Clear${Name}(self) -> None`,
    ];
    return [...attribute, ...methods.map((method) => `def ${method}: ...`)];
  }
  if (name === 'multiColor')
    return [
      ...attribute,
      'def GetMultiColor(self, index: int = ...) -> Any: ...',
      'def SetMultiColor(self, *values: Any) -> None: ...',
    ];
  return [
    ...attribute,
    `def Get${Name}(self) -> ${read}: ...`,
    `def Set${Name}(self, ${read === written ? 'value' : '*value'}: ${read === written ? written : 'Any'}) -> None: ...`,
  ];
}

function classStub(name: string, { doc, fields }: TypeSchema): string {
  const constants = new Set(fields.flatMap(({ values = [] }) => values));
  const arithmetic = /^View(3D|2D|Curve)Attributes$/.test(name)
    ? [
        `def __add__(self, other: ${name}) -> ${name}: ...`,
        ...['mul', 'rmul'].map((op) => `def __${op}__(self, factor: float) -> ${name}: ...`),
      ]
    : [];
  const lines = [
    JSON.stringify(doc),
    ...[...constants].map((constant) => `${constant}: ClassVar[int]`),
    ...fields.flatMap(fieldStub),
    ...arithmetic,
    ...(name === 'View3DAttributes' ? ['def RotateAxis(self, axis: int, degrees: float) -> None: ...'] : []),
    ...(name.endsWith('Object') ? ['def Delete(self) -> None: ...'] : []),
  ];
  return [`class ${name}(AttributeObject):`, ...lines.map((line) => `    ${line}`)].join('\n');
}

function functionStub(name: string, { doc, parameters, returns }: FunctionSchema): string {
  const listed = parameters?.map((one) => `${one.name}: ${one.type}${'default' in one ? ' = ...' : ''}`) ?? [
    '*args: Any',
    '**keywords: Any',
  ];
  return `def ${name}(${listed.join(', ')}) -> ${returns}:\n    ${JSON.stringify(doc)}`;
}

/** `helpers` names the functions that are written in Python. */
export function pythonStubs({ types, functions }: Schema, helpers: string[]): string {
  const parts = [
    HEAD.replace('@HELPERS', helpers.map((name) => `    ${name} as ${name},`).join('\n')),
    ...Object.entries(types).map(([name, type]) => classStub(name, type)),
    ...Object.entries(functions).map(([name, entry]) => functionStub(name, entry)),
  ];
  return `${parts.join('\n\n')}\n`;
}
