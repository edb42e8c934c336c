import { FarglassError } from '../errors.ts';
import { fieldOf } from './assign.ts';
import type { Definition } from './definition.ts';
import type { Attributes, AttributeValue, Field } from './fields.ts';

/** Reads `field=value,field=value`, with list items apart by spaces. The values are checked when they are assigned. */
export function parseFieldList(definition: Definition, text: string): Attributes {
  const changes: Attributes = {};
  // A comma that no `name=` follows belongs to the value before it.
  for (const pair of text.split(/,(?=\s*\w+\s*=)|,\s*$/).filter((part) => part.trim())) {
    const [, typed, value] = /^\s*(\w+)\s*=(.*)$/s.exec(pair) ?? [];
    if (!typed) throw new FarglassError(`"${pair.trim()}" in the settings of ${definition.name} is not field=value.`);
    const name = Object.keys(definition.fields).find((known) => known.toLowerCase() === typed.toLowerCase()) ?? typed;
    changes[name] = typedValue(fieldOf(definition, name), value.trim());
  }
  return changes;
}

/** Text that is no number stays text, so that the check can quote it. */
export function numberOrText(text: string): number | string {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}

const unquoted = (text: string): string => text.replace(/^"(.*)"$/s, '$1');

function typedValue({ kind }: Field, text: string): AttributeValue {
  switch (kind) {
    case 'bool':
      return /^(true|on|yes|1)$/i.test(text) ? true : /^(false|off|no|0)$/i.test(text) ? false : text;
    case 'int':
    case 'double':
    case 'enum':
      return numberOrText(text);
    case 'string':
    case 'colorTable':
    case 'variable':
    case 'object':
    case 'objectList':
      return unquoted(text);
    case 'stringVector':
      return (text.match(/"[^"]*"|\S+/g) ?? []).map(unquoted);
    default:
      return (
        text
          .replace(/^[([](.*)[)\]]$/s, '$1')
          .replace(/,\s/g, ' ')
          .match(/\S+/g) ?? []
      ).map(numberOrText);
  }
}
