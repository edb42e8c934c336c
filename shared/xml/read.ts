import { XMLParser } from 'fast-xml-parser';
import { FarglassError, toFailure } from '../errors.ts';
import { decodeXml } from './encoding.ts';
import { isXmlObject, type XmlField, type XmlNode, type XmlObject } from './nodes.ts';
import { repairXml } from './repair.ts';
import { decodeEntities, splitTokens } from './tokens.ts';

export const MAX_SETTINGS_BYTES = 4 * 2 ** 20;

/** Entities are left to `splitTokens`, because an escaped quote mark must not group words. */
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  processEntities: false,
  parseTagValue: false,
  trimValues: false,
});

interface Parsed {
  Object?: Parsed[];
  Field?: { '#text': string }[];
  ':@'?: { name?: string; type?: string };
}

export function checkSettingsSize(bytes: number, fileName: string): void {
  if (bytes <= MAX_SETTINGS_BYTES) return;
  throw new FarglassError(`${fileName} is too large for a settings file: the limit is ${MAX_SETTINGS_BYTES >> 20} MB.`);
}

/** The root object of a VisIt settings file. */
export function readXml(content: Uint8Array | string, fileName: string): XmlObject {
  checkSettingsSize(content.length, fileName);
  const repaired = repairXml(typeof content === 'string' ? content : decodeXml(content), fileName);
  try {
    return toNode(parser.parse(repaired)[0]) as XmlObject;
  } catch (error) {
    throw new FarglassError(`${fileName} cannot be read: ${toFailure(error).message}`);
  }
}

function toNode(parsed: Parsed): XmlNode {
  const { name = '', type = 'string' } = parsed[':@'] ?? {};
  if (parsed.Object) return { name: decodeEntities(name), children: parsed.Object.map(toNode) };
  const words = splitTokens(parsed.Field?.[0]?.['#text'] ?? '');
  return { name: decodeEntities(name), type, tokens: type === 'string' ? [words.join(' ')] : words };
}

export function childObjects(parent: XmlObject, name: string): XmlObject[] {
  return parent.children.filter(isXmlObject).filter((child) => child.name === name);
}

/** Of a repeated field, VisIt takes the first. */
export function childField(parent: XmlObject, name: string): XmlField | undefined {
  return parent.children.find((child): child is XmlField => !isXmlObject(child) && child.name === name);
}

/** Puts the file's name before any failure in making sense of it. */
export function namingFile<Result>(fileName: string, interpret: () => Result): Result {
  try {
    return interpret();
  } catch (error) {
    const { message, ...extra } = toFailure(error);
    throw new FarglassError(`${fileName}: ${message}`, extra);
  }
}
