import type { StoredArray } from '../dataset/piece.ts';
import { binaryValues, byteLength, textValues, type ValueType } from '../dataset/stored-arrays.ts';
import { quote, truncated } from '../io/failures.ts';
import { type ByteSource, readBytes, readUpTo, sliceSource } from '../io/input-file.ts';
import { parseCount } from '../io/number-scanner.ts';
import { TextCursor, textOf } from '../io/text-cursor.ts';

const VALUE_TYPES = new Map<string, ValueType>([
  ['bit', 'bit'],
  ['char', 'int8'],
  ['signed_char', 'int8'],
  ['unsigned_char', 'uint8'],
  ['short', 'int16'],
  ['unsigned_short', 'uint16'],
  ['int', 'int32'],
  ['integer', 'int32'],
  ['unsigned_int', 'uint32'],
  ['long', 'int64'],
  ['unsigned_long', 'uint64'],
  ['vtkidtype', 'int32'],
  ['float', 'float32'],
  ['double', 'float64'],
  ...(['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64', 'float32', 'float64'] as const).map(
    (type): [string, ValueType] => [`vtktype${type}`, type],
  ),
]);
const STRINGS_KEPT = 10_000;
const MAX_STRING_BYTES = 2 ** 20;

/** Names and strings spell spaces and other awkward bytes as %20. */
export function decodeName(name: string): string {
  return name.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

export function isStringType(type: string): boolean {
  return /^(?:(?:utf8_)?string|variant)$/i.test(type);
}

/** Walks a legacy file's keyword lines, noting where each array lies and passing over it. */
export class Sections {
  binary = false;
  private readonly cursor: TextCursor;

  constructor(readonly file: ByteSource) {
    this.cursor = new TextCursor(file);
  }

  line(): Promise<string> {
    return this.cursor.line();
  }

  /** The next word, on this line or a later one; empty at the end of the file. */
  async word(): Promise<string> {
    if (!(await this.cursor.skipSpace())) return '';
    const bytes = await this.cursor.ahead((byte) => byte <= 32);
    const found = bytes.findIndex((byte) => byte <= 32);
    const end = found < 0 ? bytes.length : Math.max(1, found);
    this.cursor.position += end;
    return textOf(bytes, 0, end);
  }

  async words(count: number, keyword: string): Promise<string[]> {
    const words: string[] = [];
    while (words.length < count) words.push(await this.word());
    if (words.includes('')) throw truncated(`it ends after ${keyword}`);
    return words;
  }

  async count(keyword: string): Promise<number> {
    return parseCount((await this.words(1, keyword))[0], `the number after ${keyword}`);
  }

  /** Passes over the keyword if it comes next. */
  async accept(keyword: string): Promise<boolean> {
    const { position } = this.cursor;
    const ahead = (await this.cursor.skipSpace()) ? await this.cursor.ahead(() => true) : Buffer.alloc(0);
    const bytes = ahead.length > keyword.length ? ahead : await readUpTo(this.file, this.cursor.position, 64);
    const found =
      bytes.toString('latin1', 0, keyword.length).toUpperCase() === keyword && !(bytes[keyword.length] > 32);
    this.cursor.position = found ? this.cursor.position + keyword.length : position;
    return found;
  }

  /** The number of components that may end a SCALARS line. Leaves the cursor on that line. */
  async optionalCount(): Promise<number | undefined> {
    const bytes = await this.cursor.ahead((byte) => byte < 32);
    const [text, digits] = /^[ \t]+(\d+)/.exec(bytes.toString('latin1', 0, 256)) ?? [];
    this.cursor.position += text?.length ?? 0;
    return digits === undefined ? undefined : Number(digits);
  }

  /** The array whose header has just been read. */
  async array(name: string, typeName: string, tuples: number, components = 1): Promise<StoredArray> {
    const type = VALUE_TYPES.get(typeName.toLowerCase());
    if (!type) throw new Error(`${quote(name)} has the type ${quote(typeName)}, which is not supported`);
    const count = tuples * components;
    if (this.binary) await this.endLine();
    const start = this.cursor.position;
    if (this.binary) this.cursor.position += byteLength(type, count);
    const whole = this.binary
      ? this.cursor.position <= this.file.size
      : 2 * count <= this.file.size - start && (await this.cursor.skipWords(count)) === count;
    if (!whole) throw truncated(`it ends within the ${count} values of ${quote(name)}`);
    const length = this.cursor.position - start;
    await this.skipMetadata(components);
    return {
      name,
      components,
      read: this.binary ? binaryValues(at(start, length), type, false) : textValues(at(start, length), type),
    };
  }

  async strings(typeName: string, count: number): Promise<string[]> {
    await this.endLine();
    const strings: string[] = [];
    for (let i = 0; i < count; i++) {
      if (this.cursor.atEnd) throw truncated('it ends within an array of strings');
      const text =
        this.binary && !/variant/i.test(typeName) ? await this.binaryString() : decodeName(await this.line());
      if (i < STRINGS_KEPT) strings.push(text);
    }
    await this.skipMetadata(1);
    return strings;
  }

  /** The top two bits say whether the length takes one, two, four or eight bytes. */
  private async binaryString(): Promise<string> {
    const width = 8 >> ((await this.take(1, false))[0] >> 6);
    const length = (await this.take(width)).reduce((sum, byte, i) => sum * 256 + (i === 0 ? byte & 63 : byte), 0);
    if (length > MAX_STRING_BYTES) throw new Error('a string is longer than the limit of 1 MB');
    return (await this.take(length)).toString();
  }

  private async take(length: number, advance = true): Promise<Buffer> {
    const ahead = await this.cursor.ahead(() => true);
    const bytes =
      ahead.length >= length ? ahead.subarray(0, length) : await readBytes(this.file, this.cursor.position, length);
    if (advance) this.cursor.position += length;
    return bytes;
  }

  private async endLine(): Promise<void> {
    if (!this.binary) await this.line();
    else if (await this.cursor.skipTo(10)) this.cursor.position++;
  }

  /** A blank line ends the block, but a component's name may be blank too. */
  private async skipMetadata(components: number): Promise<void> {
    if (!(await this.accept('METADATA'))) return;
    await this.line();
    const doubleSpaced = await this.isBlankBeforeMetadata();
    const next = async (): Promise<string> => {
      if (doubleSpaced) await this.line();
      return this.line();
    };
    for (let line = await next(); line !== ''; line = await next()) {
      if (line.toUpperCase() !== 'COMPONENT_NAMES') continue;
      for (let i = 0; i < components && !this.cursor.atEnd; i++) await next();
    }
  }

  /** As where a transfer has doubled each line's end. */
  private async isBlankBeforeMetadata(): Promise<boolean> {
    const { position } = this.cursor;
    const found = (await this.line()) === '' && /^(?:INFORMATION\s+\d+|COMPONENT_NAMES)$/i.test(await this.line());
    this.cursor.position = position;
    return found;
  }
}

function at(start: number, length: number): (file: ByteSource) => ByteSource {
  return (file) => sliceSource(file, start, length);
}
