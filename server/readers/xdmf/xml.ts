import { quote } from '../io/failures.ts';
import { MAX_TEXT_BYTES } from '../io/input-file.ts';

/*
 * XDMF needs the entities that a DOCTYPE declares, and the finished part of a file that is still growing.
 * An index of a long run is also tens of megabytes, which a general parser takes seconds over.
 */

export interface Element {
  /** Without a namespace prefix. */
  name: string;
  /** By lower-case name. */
  attributes: Record<string, string | undefined>;
  children: Element[];
  /** The text before each child and after the last. */
  texts: string[];
  parent?: Element;
  /** The file that it is in. */
  path: string;
  /** False where the file ends inside it. */
  closed: boolean;
}

const MAX_DEPTH = 256;
const MAX_ENTITY_DEPTH = 8;
const TAG = /<(\/?)(?:[\w.-]+:)?([\w.-]+)((?:\s*[^\s=<>/"']+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>/y;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const DOCTYPE =
  /<!DOCTYPE(?:[^[>"']|"[^"]*"|'[^']*')*(?:\[((?:<!--[\s\S]*?-->|<(?!!--)|[^\]"'<]|"[^"]*"|'[^']*')*)\]\s*)?>/y;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const PASSED_OVER = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
];

/** The document node, whose children are the top-level elements. */
export function parseXml(content: string, path: string): Element {
  const root: Element = { name: '', attributes: {}, children: [], texts: [''], path, closed: true };
  let [text, open, depth, at] = [content, root, 0, 0];
  for (let start = text.indexOf('<'); start >= 0; start = text.indexOf('<', at)) {
    open.texts[open.children.length] += unescaped(text.slice(at, start));
    const tag = matchAt(TAG, text, start);
    if (!tag) {
      const doctype = open === root && matchAt(DOCTYPE, text.slice(0, start + 2 ** 20), start);
      if (doctype) {
        [text, at] = [withEntities(text.slice(start + doctype[0].length), doctype[1] ?? ''), 0];
        continue;
      }
      const [opening, closing = '>'] = PASSED_OVER.find(([mark]) => text.startsWith(mark, start)) ?? [];
      const end = text.indexOf(closing, start);
      if (end < 0) break;
      if (!opening) throw new Error(`its XML is malformed at ${quote(text.slice(start, end + 1))}`);
      if (closing === ']]>') open.texts[open.children.length] += text.slice(start + opening.length, end);
      at = end + closing.length;
      continue;
    }
    const [whole, closes, name, attributes, empty] = tag;
    at = start + whole.length;
    if (closes) {
      if (name !== open.name) throw new Error(`its XML has </${name}> where </${open.name}> is due`);
      open.closed = true;
      [open, depth] = [open.parent ?? root, depth - 1];
      continue;
    }
    const element: Element = {
      name,
      attributes: {},
      children: [],
      texts: [''],
      parent: open,
      path,
      closed: empty !== '',
    };
    ATTRIBUTE.lastIndex = 0;
    for (let pair = ATTRIBUTE.exec(attributes); pair; pair = ATTRIBUTE.exec(attributes)) {
      element.attributes[pair[1].toLowerCase()] = unescaped(pair[2] ?? pair[3]);
    }
    open.children.push(element);
    open.texts.push('');
    if (!empty) [open, depth] = [element, depth + 1];
    if (depth > MAX_DEPTH) throw new Error(`its XML is nested more than ${MAX_DEPTH} deep`);
  }
  return root;
}

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(x[\da-fA-F]{1,5}|\d{1,6}));/g, (_, name, code) =>
    name ? PREDEFINED[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

function withEntities(text: string, declarations: string): string {
  const declared = [...declarations.replace(/<!--[\s\S]*?-->/g, '').matchAll(ENTITY)].reverse();
  const entities = new Map(declared.map(([, name, double, single]) => [name, double ?? single]));
  const limit = Math.min(MAX_TEXT_BYTES, 2 ** 20 + 16 * text.length);
  let added = 0;
  const expand = (part: string, depth: number): string =>
    part.replace(/&([\w.-]+);/g, (whole, name) => {
      if (!entities.has(name)) return whole;
      const value = entities.get(name);
      if (value === undefined) throw new Error(`the external XML entity "${name}" is not supported; use XInclude`);
      added += value.length + 1;
      if (depth > MAX_ENTITY_DEPTH || added > limit) throw new Error('its XML entities expand beyond the limit');
      return expand(value, depth + 1);
    });
  return entities.size > 0 ? expand(text, 1) : text;
}

/** The first of the attributes that is given and not blank. */
export function attributeOf({ attributes }: Element, ...names: string[]): string | undefined {
  for (const name of names) {
    const value = attributes[name]?.trim();
    if (value) return value;
  }
  return undefined;
}

/** As `attributeOf`, in lower case: XDMF's keywords ignore it. */
export function keywordOf(element: Element, ...names: string[]): string | undefined {
  return attributeOf(element, ...names)?.toLowerCase();
}
