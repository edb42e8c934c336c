/** VisIt's settings files are trees of these two elements. */
export type XmlNode = XmlField | XmlObject;

export interface XmlField {
  name: string;
  /** VisIt's name for the type, such as `int` or `stringVector`. */
  type: string;
  /** The items of the value, without their quotes and escapes. A string is one item. */
  tokens: string[];
}

export interface XmlObject {
  name: string;
  children: XmlNode[];
}

export const isXmlObject = (node: XmlNode): node is XmlObject => 'children' in node;
