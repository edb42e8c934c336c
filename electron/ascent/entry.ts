import type { Ignored } from '../../shared/attribute-files/from-xml.ts';
import type { Vec3 } from '../../shared/values.ts';

/** A part of the file that cannot be used. The rest may be. */
export class Unusable extends Error {}

/** Text where a number should be, which in a filter may be an expression. */
export class NotANumber extends Unusable {
  constructor(readonly entry: Entry) {
    super(`${entry.path} is ${quoted(entry.text())}, not a number.`);
  }
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MOST_QUOTED = 60;

export const quoted = (text: string): string =>
  `"${text.slice(0, MOST_QUOTED)}${text.length > MOST_QUOTED ? '...' : ''}"`;

/** A node of an actions file, whose leaves are all text. It remembers what was read, so that the rest can be named. */
export class Entry {
  private readonly members: Entry[];
  private read = false;
  /** What its expression gives at the cycle in hand. NaN until there is one, so checks must let NaN pass. */
  computed?: number;

  constructor(
    private readonly value: unknown,
    readonly name = '',
    readonly path = name,
  ) {
    const pairs = value instanceof Map ? [...value] : Array.isArray(value) ? [...value.entries()] : [];
    this.members = pairs.map(([key, member]) => new Entry(member, String(key), path ? `${path}/${key}` : String(key)));
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  get names(): string[] {
    return this.members.map(({ name }) => name);
  }

  has(name: string): boolean {
    return this.members.some((member) => member.name === name);
  }

  optional(name: string): Entry | undefined {
    const member = this.members.find((one) => one.name === name);
    if (member) member.read = true;
    return member;
  }

  required(name: string): Entry {
    return this.optional(name) ?? this.refuse(`has no "${name}"`);
  }

  /** A member that may be left out because all of its own are optional. */
  group(name: string): Entry {
    return this.optional(name) ?? new Entry(null, name, `${this.path}/${name}`);
  }

  children(): Entry[] {
    if (typeof this.value === 'string' && this.value !== '') this.refuse('should hold named entries');
    for (const member of this.members) member.read = true;
    return this.members;
  }

  text(): string {
    return (typeof this.value === 'string' && this.value.trim()) || this.refuse('should be text');
  }

  /** One of Ascent's own words, in any case. */
  word(): string {
    return this.text().toLowerCase();
  }

  number(): number {
    if (this.computed !== undefined) return this.computed;
    // Ascent's own manual has a stray comma after some numbers.
    const text = typeof this.value === 'string' ? this.value.trim().replace(/,$/, '') : this.refuse('is not a number');
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    throw new NotANumber(this);
  }

  whole(least: number, most: number): number {
    const value = this.number();
    return Number.isNaN(value) || (Number.isInteger(value) && value >= least && value <= most)
      ? value
      : this.refuse(`should be a whole number from ${least} to ${most}`);
  }

  /** A bare number counts as a list of one. */
  numbers(count?: number): number[] {
    const values = this.isList ? this.children().map((member) => member.number()) : [this.number()];
    return count === undefined || values.length === count ? values : this.refuse(`should be ${count} numbers`);
  }

  /** As a list, or as x, y and z. */
  vector(missing = 0): Vec3 {
    if (this.isList || typeof this.value === 'string') return this.numbers(3) as Vec3;
    return [...'xyz'].map((axis) => this.optional(axis)?.number() ?? missing) as Vec3;
  }

  direction(): Vec3 {
    const vector = this.vector();
    return vector.some((part) => part !== 0) ? vector : this.refuse('must not be zero');
  }

  choice<Name extends string>(...names: Name[]): Name {
    const text = this.word();
    return names.find((name) => name === text) ?? this.refuse(`should be ${names.map(quoted).join(' or ')}`);
  }

  flag(): boolean {
    return ['true', 'on'].includes(this.choice('true', 'false', 'on', 'off'));
  }

  refuse(cause: string): never {
    throw new Unusable(`${this.path} ${cause}.`);
  }

  /** Counts all of it as dealt with. */
  skip(): void {
    for (const member of this.members) {
      member.read = true;
      member.skip();
    }
  }

  unread(): string[] {
    return this.members.flatMap((member) => (member.read ? member.unread() : [member.path]));
  }
}

/** What in a file has no effect, and why. */
export class Omissions {
  readonly list: Ignored[] = [];

  add(entry: Entry, reason: string): void {
    entry.skip();
    this.list.push({ name: entry.path, reason: reason.replace(/\.$/, '') });
  }

  /** Leaves the entry out if it is unusable. */
  attempt<Result>(entry: Entry, read: () => Result): Result[] {
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof Unusable)) throw error;
      this.add(entry, error.message);
      return [];
    }
  }
}
