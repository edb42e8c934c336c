import { parse } from 'yaml';

/* A module of its own, so that it can be loaded late: a CommonJS package that is bundled late loses its names. */

const MAX_YAML_BYTES = 8 * 2 ** 20;

export function parseYaml(text: string): unknown {
  if (text.length > MAX_YAML_BYTES) {
    throw new Error(`it is not JSON, and YAML may have only ${MAX_YAML_BYTES >> 20} MB besides its lists of numbers`);
  }
  try {
    return parse(text.replace(/\r(?!\n)/g, '\n'), { uniqueKeys: false, logLevel: 'error' });
  } catch (error) {
    throw new Error(`it is not valid JSON or YAML (${(error as Error).message.split(/:?\n/)[0]})`);
  }
}
