import { attributeType } from '../../shared/attribute-files/attribute-file.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import type { Attributes } from '../../shared/definitions/fields.ts';
import type { Session } from './session/session.ts';

/** Raised in the script. Any other failure of a call is reported and leaves the script running, as in VisIt. */
export class PythonError extends Error {
  constructor(
    readonly kind: 'TypeError' | 'ValueError' | 'NameError' | 'SystemError' | 'VisItException',
    message: string,
  ) {
    super(message);
  }
}

/** An attribute object as it crosses the link. Python sends enums as numbers. */
export interface SentObject {
  $type: string;
  fields: Attributes;
}

export interface Parameter<Value> {
  /** Its type annotation. */
  python: string;
  /** Undefined for a value of another type. */
  read(value: unknown): Value | undefined;
  optional?: { value: Value };
}

type Parameters = Record<string, Parameter<unknown>>;
type Values<Table extends Parameters> = { [Name in keyof Table]: Table[Name] extends Parameter<infer V> ? V : never };
export type Keywords = Record<string, unknown>;

export interface ScriptFunction {
  doc: string;
  /** Null where it takes anything. */
  parameters: Parameters | null;
  returns: string;
  /** What the script gets when the work fails. */
  failed: unknown;
  run(session: Session, args: unknown[], keywords: Keywords, name: string): unknown;
}

export type ScriptFunctions = Record<string, ScriptFunction>;

const parameter = <Value>(python: string, read: Parameter<Value>['read']): Parameter<Value> => ({ python, read });

export const text = parameter('str', (value) => (typeof value === 'string' ? value : undefined));
export const real = parameter('float', (value) => (typeof value === 'number' ? value : undefined));
export const whole = parameter('int', (value) =>
  typeof value === 'boolean' || Number.isInteger(value) ? Number(value) : undefined,
);
export const anything = parameter<unknown>('Any', (value) => value);
export const dictionary = parameter('dict[str, Any]', (value) =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Attributes) : undefined,
);
export const sentObject = parameter('AttributeObject', (value) =>
  dictionary.read(value)?.$type ? (value as SentObject) : undefined,
);

/** A bare value counts as a list of one. */
export function several<Value>({ python, read }: Parameter<Value>): Parameter<Value[]> {
  return parameter(`${python} | Sequence[${python}]`, (value) => {
    const items = [value].flat().map(read);
    return items.includes(undefined) ? undefined : (items as Value[]);
  });
}

export function optional<Value>(of: Parameter<Value>): Parameter<Value | null>;
export function optional<Value>(of: Parameter<Value>, value: Value): Parameter<Value>;
export function optional<Value>(of: Parameter<Value>, value: Value | null = null): Parameter<Value | null> {
  return { ...of, optional: { value } };
}

/** An object of one type. */
export function objectOf(definition: Definition, python = attributeType(definition)): Parameter<SentObject> {
  return parameter(python, (value) => {
    const sent = sentObject.read(value);
    if (!sent || sent.$type === python) return sent;
    throw new PythonError('VisItException', `This needs a ${python} object, not ${sent.$type}.`);
  });
}

export function bind<Table extends Parameters>(
  name: string,
  table: Table,
  args: unknown[],
  keywords: Keywords,
): Values<Table> {
  const names = Object.keys(table);
  const refuse = (why: string): never => {
    throw new PythonError('TypeError', `${name}() ${why}.`);
  };
  // VisIt does not look, and scripts have such things as GetQueryOutputValue(Query("Time")).
  if (names.length > 0 && args.length > names.length)
    refuse(`takes at most ${names.length} arguments, not ${args.length}`);
  const unknown = Object.keys(keywords).find((key) => !names.slice(args.length).includes(key));
  if (unknown) refuse(`got an unexpected argument "${unknown}"`);
  const entries = Object.entries(table).map(([key, { python, read, optional }], i) => {
    const given = (i < args.length ? args[i] : keywords[key]) ?? null;
    if (given === null && optional) return [key, optional.value];
    if (i >= args.length && !Object.hasOwn(keywords, key)) return refuse(`needs the argument "${key}"`);
    const value = read(given);
    return [key, value === undefined ? refuse(`needs ${python} for "${key}", not ${described(given)}`) : value];
  });
  return Object.fromEntries(entries);
}

const described = (value: unknown): string =>
  value === null ? 'None' : (sentObject.read(value)?.$type ?? JSON.stringify(value).slice(0, 60));

/** A function with a result. */
export function getter<Table extends Parameters>(
  doc: string,
  parameters: Table,
  returns: string,
  run: (session: Session, values: Values<Table>) => unknown,
): ScriptFunction {
  return {
    doc,
    parameters,
    returns,
    failed: returns === 'str' ? '' : null,
    run: (session, args, keywords, name) => run(session, bind(name, parameters, args, keywords)),
  };
}

/** A function that gives 1, or 0 when it fails. */
export function action<Table extends Parameters>(
  doc: string,
  parameters: Table,
  run: (session: Session, values: Values<Table>) => unknown,
): ScriptFunction {
  const done = async (session: Session, values: Values<Table>): Promise<number> => {
    await run(session, values);
    return 1;
  };
  return { ...getter(doc, parameters, 'int', done), failed: 0 };
}

/** A function with several forms, which sorts its arguments out itself. A leading dict counts as keywords. */
export function freeForm(doc: string, returns: string, run: ScriptFunction['run']): ScriptFunction {
  return {
    doc,
    parameters: null,
    returns,
    failed: returns === 'int' ? 0 : null,
    run(session, args, keywords, name) {
      const named = Object.assign({}, ...args.map(dictionary.read), keywords);
      return run(
        session,
        args.filter((value) => !dictionary.read(value)),
        named,
        name,
      );
    },
  };
}

/** A read-only structure, with VisIt's `GetX(i)` and `GetNumX()` for its lists. */
export const record = (type: string, fields: Record<string, unknown>): object => ({ $record: type, fields });

/** Numbers that Python must see as floats, even where they are whole. */
export const floats = (value: unknown): object => ({ $floats: value });

/** An unknown name of a plot, an operator or the like raises, where other failures do not. */
export function raising<Value>(find: () => Value): Value {
  try {
    return find();
  } catch (error) {
    const { message, hint } = error as { message: string; hint?: string };
    throw new PythonError('VisItException', [message, hint].filter(Boolean).join(' '));
  }
}
