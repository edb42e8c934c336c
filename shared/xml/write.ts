import { isXmlObject, type XmlField, type XmlNode, type XmlObject } from './nodes.ts';
import { encodeText } from './tokens.ts';

/** Laid out as VisIt writes it, since its reader is not an XML parser and takes little else. */
export function writeXml(root: XmlObject): string {
  return ['<?xml version="1.0"?>', ...linesOf(root), ''].join('\n');
}

function linesOf(node: XmlNode): string[] {
  const name = `name="${encodeText(node.name)}"`;
  if (isXmlObject(node)) {
    return [`<Object ${name}>`, ...node.children.flatMap(linesOf).map((line) => `    ${line}`), '</Object>'];
  }
  const length = node.type.endsWith('Array') ? ` length="${node.tokens.length}"` : '';
  return [`<Field ${name} type="${encodeText(node.type)}"${length}>${valueText(node)}</Field>`];
}

function valueText({ type, tokens }: XmlField): string {
  const quoted = (token: string): string => `"${encodeText(token)}"`;
  const word = (token: string): string => (/ |^"|"$/.test(token) ? quoted(token) : encodeText(token));
  if (!/(Array|Vector)$/.test(type)) return word(tokens.join(' '));
  return tokens.map((token) => `${type.startsWith('string') ? quoted(token) : word(token)} `).join('');
}
