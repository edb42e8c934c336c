import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Hdf5File } from '../hdf5/file.ts';
import { cannotRead, inFile, quote, truncated } from '../io/failures.ts';
import { readText } from '../io/input-file.ts';
import { attributeOf, type Element, parseXml } from './xml.ts';
import { type ChildrenOf, select } from './xpath.ts';

const MAX_LINK_DEPTH = 32;
const MAX_CHILDREN = 2 ** 20;

/** An XDMF file with the files that it includes, which are read when first needed. */
export class XdmfDocument {
  private readonly files = new Map<string, Promise<Element>>();
  private readonly heavyFiles = new Map<string, Hdf5File>();
  private readonly selections = new Map<string, Element[]>();
  private readonly expansions = new Map<Element, Element[]>();

  constructor(readonly path: string) {}

  root(path = this.path): Promise<Element> {
    const root =
      this.files.get(path) ??
      readText(path)
        .then((text) => parseXml(text, path))
        .catch((error) => Promise.reject(inFile(path, error)));
    this.files.set(path, root);
    return root;
  }

  /** The children with the given name, after inclusions and references. */
  async children(parent: Element, name: string): Promise<Element[]> {
    const children: Element[] = [];
    for (const child of await this.included(parent)) {
      if (child.name === name) children.push(child.attributes.reference ? await this.referent(child) : child);
    }
    return children;
  }

  async text(element: Element): Promise<string> {
    let text = element.texts[0];
    for (const [i, child] of element.children.entries()) {
      const href = child.name === 'include' && child.attributes.parse === 'text' && child.attributes.href;
      text += (href ? await readText(this.locate(href, child)) : '') + element.texts[i + 1];
    }
    return text.trim();
  }

  /** Names are relative to the file they stand in, or to the main file. Moved output is found by its bare name. */
  locate(name: string, { path }: Element): string {
    const places = [name, basename(name.replaceAll('\\', '/'))].flatMap((candidate) =>
      [path, this.path].map((from) => resolve(dirname(from), candidate)),
    );
    // A bare name in another folder could be another step's file, so only an absolute path falls back on it.
    return places.slice(0, /^(?:\/|[A-Za-z]:)/.test(name) ? 4 : 2).find(existsSync) ?? places[0];
  }

  heavyFile(name: string, from: Element): Hdf5File {
    const path = this.locate(name, from);
    const file = this.heavyFiles.get(path) ?? new Hdf5File(path);
    this.heavyFiles.set(path, file);
    return file;
  }

  /** The elements that one child stands for: itself, or what it includes. */
  async expand(child: Element, trail: Element[] = []): Promise<Element[]> {
    if (child.name !== 'include') return [child];
    if (child.attributes.parse === 'text') return [];
    const known = this.expansions.get(child);
    if (known) return known;
    if (trail.includes(child) || trail.length > MAX_LINK_DEPTH) throw cannotRead(child.path, 'it includes itself');
    const fallback = child.children.find(({ name }) => name === 'fallback');
    const targets = await this.targets(child).catch((error) => fallback?.children ?? Promise.reject(error));
    const elements = await this.expandAll(targets, [...trail, child]);
    this.expansions.set(child, elements);
    return elements;
  }

  async referent(element: Element): Promise<Element> {
    let current = element;
    for (let depth = 0; depth < MAX_LINK_DEPTH; depth++) {
      const reference = attributeOf(current, 'reference');
      if (!reference) return current;
      const path = reference.toLowerCase() === 'xml' ? await this.text(current) : reference;
      // In an included file, a path may be meant for that file or for the whole.
      let [target] = await this.find(path, current.path, (parent) => this.included(parent));
      target ??= (await this.find(path, this.path, (parent) => this.included(parent)))[0];
      if (!target) throw cannotRead(current.path, `the reference ${quote(path)} leads nowhere`);
      const { name } = current.attributes;
      current =
        name && element.name === 'Attribute' ? { ...target, attributes: { ...target.attributes, name } } : target;
    }
    throw cannotRead(element.path, 'a reference leads back to itself');
  }

  private included({ children }: Element): Element[] | Promise<Element[]> {
    return children.some(({ name }) => name === 'include') ? this.expandAll(children, []) : children;
  }

  private async expandAll(elements: Element[], trail: Element[]): Promise<Element[]> {
    const all: Element[] = [];
    for (const element of elements) {
      for (const part of await this.expand(element, trail)) all.push(part);
      if (all.length > MAX_CHILDREN) throw cannotRead(element.path, 'its inclusions expand beyond the limit');
    }
    return all;
  }

  private async targets(include: Element): Promise<Element[]> {
    const href = attributeOf(include, 'href');
    const path = href ? this.locate(href, include) : include.path;
    const pointer = attributeOf(include, 'xpointer');
    const [, positions] = /^element\(((?:\/\d+)+)\)$/.exec(pointer ?? '') ?? [];
    const xpath = positions?.replace(/\d+/g, '*[$&]') ?? pointer?.replace(/^xpointer\((.*)\)$/s, '$1') ?? '/*';
    const targets = await this.find(xpath, path, ({ children }) => children, 'as written');
    if (targets.length === 0) throw cannotRead(path, `it has nothing at ${quote(xpath)}, which is to be included`);
    if (href && targets.some(({ closed }) => !closed)) throw inFile(path, truncated('an element is not closed'));
    return targets;
  }

  private async find(xpath: string, path: string, childrenOf: ChildrenOf, view = ''): Promise<Element[]> {
    const key = `${view}\0${path}\0${xpath}`;
    const elements = this.selections.get(key) ?? (await select(xpath, await this.root(path), childrenOf));
    this.selections.set(key, elements);
    return elements;
  }
}
