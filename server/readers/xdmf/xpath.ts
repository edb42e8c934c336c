import { quote } from '../io/failures.ts';
import type { Element } from './xml.ts';

/* The part of XPath that XDMF writers use: child and descendant steps, tested by name, position and attribute. */

export type ChildrenOf = (element: Element) => Element[] | Promise<Element[]>;

const STEP = /(\/\/|\/|^)\s*(?:child::)?(\.\.|\.|\*|[\w:-]+)\s*((?:\[(?:[^\]"']|"[^"]*"|'[^']*')*\]\s*)*)/gy;
const PREDICATE = /\[((?:[^\]"']|"[^"]*"|'[^']*')*)\]/g;

/** Splits at a separator that stands outside quotes. */
function split(text: string, separator: RegExp): string[] {
  const masked = text.replace(/"[^"]*"|'[^']*'/g, (quoted) => '_'.repeat(quoted.length));
  let at = 0;
  const parts = [...masked.matchAll(separator)].map((match) => {
    const part = text.slice(at, match.index);
    at = match.index + match[0].length;
    return part;
  });
  return [...parts, text.slice(at)].map((part) => part.trim());
}

export async function select(path: string, document: Element, childrenOf: ChildrenOf): Promise<Element[]> {
  const found: Element[][] = [];
  for (const branch of split(path, /\|/g)) {
    const steps = [...branch.matchAll(STEP)];
    if (steps.map(([step]) => step).join('') !== branch || steps.length === 0) throw unsupported(path);
    let elements = [document];
    for (const [, axis, name, predicates] of steps) {
      const next = new Set<Element>();
      for (const from of axis === '//' ? await withDescendants(elements, childrenOf) : elements) {
        let matches = await named(from, name, childrenOf);
        for (const [, test] of predicates.matchAll(PREDICATE)) matches = filtered(matches, test.trim(), path);
        for (const match of matches) next.add(match);
      }
      elements = [...next];
    }
    found.push(elements);
  }
  return [...new Set(found.flat())];
}

async function named(from: Element, name: string, childrenOf: ChildrenOf): Promise<Element[]> {
  if (name === '.') return [from];
  if (name === '..') return from.parent ? [from.parent] : [];
  return (await childrenOf(from)).filter((child) => name === '*' || child.name === name);
}

async function withDescendants(elements: Element[], childrenOf: ChildrenOf): Promise<Set<Element>> {
  const all = new Set(elements);
  for (const element of all) {
    if (element.children.length > 0) for (const child of await childrenOf(element)) all.add(child);
  }
  return all;
}

function filtered(elements: Element[], test: string, path: string): Element[] {
  if (/^\d+$/.test(test)) return elements.slice(Number(test) - 1, Number(test));
  if (test === 'last()') return elements.slice(-1);
  if (elements.length === 0) return elements;
  const choices = split(test, /\sor\s/g).map((choice) =>
    split(choice, /\sand\s/g).map((part) => condition(part, path)),
  );
  return elements.filter((element) => choices.some((parts) => parts.every((holds) => holds(element))));
}

function condition(text: string, path: string): (element: Element) => boolean {
  const [, name] = /^self::([\w-]+)$/.exec(text) ?? /^(?:local-)?name\(\)\s*=\s*["'](\w+)["']$/.exec(text) ?? [];
  if (name) return (element) => element.name === name;
  const [, key, operator, double, single] = /^@([\w-]+)\s*(?:(!?=)\s*(?:"([^"]*)"|'([^']*)'))?$/.exec(text) ?? [];
  if (!key) throw unsupported(path);
  return ({ attributes }) => {
    const value = attributes[key.toLowerCase()];
    return value !== undefined && (!operator || (value === (double ?? single)) === (operator === '='));
  };
}

function unsupported(path: string): Error {
  return new Error(`the XPath ${quote(path)} is not supported`);
}
