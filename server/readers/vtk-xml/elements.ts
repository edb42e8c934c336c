import { quote } from '../io/failures.ts';
import { type ByteSource, readUpTo } from '../io/input-file.ts';
import { TextCursor, textOf } from '../io/text-cursor.ts';

/* A general XML parser needs the whole text, and a VTK file may be gigabytes of data and not even be text. */

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The byte positions of the longest text directly inside, which is where an inline array is. */
  start: number;
  end: number;
}

interface XmlOutline {
  /** Holds the top-level elements, of which a file joined by hand has several. */
  root: XmlElement;
  /** Whether every element was closed, or the appended data was reached. */
  complete: boolean;
}

/** How many bytes of an element's text can be passed over without looking at them. */
type TextLength = (element: XmlElement, position: number, root: XmlElement) => Promise<number>;

const OPEN = 60;
const CLOSE = 62;
const MAX_DEPTH = 256;
const MAX_ELEMENTS = 4_000_000;
const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function unescaped(value: string): string {
  if (!value.includes('&')) return value;
  return value.replace(/&(?:(lt|gt|amp|quot|apos)|#(x[\da-fA-F]{1,5}|\d{1,6}));/g, (_, name, code) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

/** The index after the tag or comment that starts at `start`, or -1 if it does not end within `bytes`. */
function tagEnd(bytes: Buffer, start: number): number {
  if (bytes[start + 1] === 33 && bytes[start + 2] === 45) {
    const end = bytes.indexOf('-->', start + 4);
    return end < 0 ? -1 : end + 3;
  }
  let quoteMark = 0;
  for (let at = start + 1; at < bytes.length; at++) {
    const byte = bytes[at];
    if (quoteMark) quoteMark = byte === quoteMark ? 0 : quoteMark;
    else if (byte === CLOSE) return at + 1;
    else if (byte === 34 || byte === 39) quoteMark = byte;
  }
  return -1;
}

function elementOf(tag: string, position: number): XmlElement {
  const attributes: XmlElement['attributes'] = {};
  const name = /^<([^\s/>]*)/.exec(tag)?.[1] ?? '';
  let end = name.length + 1;
  ATTRIBUTE.lastIndex = 0;
  for (let match = ATTRIBUTE.exec(tag); match; match = ATTRIBUTE.exec(tag)) {
    attributes[match[1]] = unescaped(match[2] ?? match[3]);
    end = ATTRIBUTE.lastIndex;
  }
  if (tag.includes('=', end)) throw new Error(`the tag ${quote(tag)} is malformed`);
  return { name, attributes, children: [], start: position, end: position };
}

/** Reads the tags up to the appended data. Entities are never expanded. */
export async function outlineXml(file: ByteSource, textLength?: TextLength): Promise<XmlOutline> {
  const root = elementOf('<>', 0);
  const open = [root];
  const cursor = new TextCursor(file);
  let textStart = 0;
  let elements = 0;
  while (await cursor.skipTo(OPEN)) {
    let bytes = await cursor.ahead((byte) => byte === CLOSE);
    if (tagEnd(bytes, 0) < 0) bytes = await readUpTo(file, cursor.position, 2 ** 20);
    if (tagEnd(bytes, 0) < 0) return { root, complete: false };
    const base = cursor.position;
    for (let start = 0; start >= 0; ) {
      const end = tagEnd(bytes, start);
      if (end < 0) break;
      const parent = open[open.length - 1];
      const longer = base + start - textStart > parent.end - parent.start;
      if (
        longer &&
        (textStart < base ? await hasText(file, textStart, base) : isText(bytes, textStart - base, start))
      ) {
        [parent.start, parent.end] = [textStart, base + start];
      }
      const tag = textOf(bytes, start, end);
      textStart = cursor.position = base + end;
      start = bytes.indexOf(OPEN, end);
      if (tag[1] === '/') {
        const depth = open.findLastIndex(({ name }) => name === tag.slice(2, -1).trim());
        if (depth > 0) open.length = depth;
      } else if (tag[1] === '!' || tag[1] === '?') {
        if (!tag.startsWith('<!--') && tag.includes('<!ENTITY')) throw new Error('XML entities are not supported');
      } else {
        if (++elements > MAX_ELEMENTS) throw new Error(`it has more than the limit of ${MAX_ELEMENTS} XML elements`);
        const element = elementOf(tag, textStart);
        parent.children.push(element);
        if (element.name === 'AppendedData') return { root, complete: true };
        if (tag.endsWith('/>')) continue;
        if (open.push(element) > MAX_DEPTH) throw new Error(`its XML is nested more than ${MAX_DEPTH} deep`);
        if (start < 0 && textLength) cursor.position += await textLength(element, textStart, root);
      }
    }
  }
  return { root, complete: open.length === 1 };
}

async function hasText(file: ByteSource, start: number, end: number): Promise<boolean> {
  return end - start > 4096 || isText(await readUpTo(file, start, end - start), 0, end - start);
}

function isText(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 32) return true;
  return false;
}

export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((element) => element.name === name);
}

export function descendants(parent: XmlElement, name: string, found: XmlElement[] = []): XmlElement[] {
  for (const element of parent.children) {
    if (element.name === name) found.push(element);
    descendants(element, name, found);
  }
  return found;
}
