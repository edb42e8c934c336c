import type { ZodType } from 'zod';
import { FarglassError, toFailure } from './errors.ts';
import { decodeText } from './text.ts';

interface StoredFormat<Value> {
  /** In words, such as "session file". */
  noun: string;
  version: number;
  schema: ZodType<Value>;
}

export const MAX_STORED_BYTES = 64 * 2 ** 20;

/** Reads one of our versioned JSON files, or says what is wrong with it. */
export function parseStored<Value>(name: string, bytes: Uint8Array, format: StoredFormat<Value>): Value {
  const refuse = (cause: string): FarglassError =>
    new FarglassError(`${name} cannot be read as a Farglass ${format.noun}: ${cause}.`);
  if (bytes.length > MAX_STORED_BYTES) throw refuse(`it is over the limit of ${MAX_STORED_BYTES / 2 ** 20} MB`);
  let json: { version?: unknown } | null;
  try {
    json = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw refuse(`it is not whole JSON (${toFailure(error).message})`);
  }
  if (typeof json?.version === 'number' && json.version > format.version) {
    throw refuse(`a newer Farglass wrote it (format ${json.version}; this one reads up to ${format.version})`);
  }
  const parsed = format.schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw refuse(`${path.length > 0 ? `at ${path.join('.')}, ` : ''}${message.replace(/^Invalid input: /, '')}`);
}
