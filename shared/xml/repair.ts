import { FarglassError } from '../errors.ts';

const CDATA = String.raw`<!\[CDATA\[[^]*?\]\]>`;
const COMMENT = '<!--[^]*?(?:-->|$)';
/** A value ends at the first `<` that no backslash escapes. */
const VALUE = String.raw`(?:[^<\\]+|\\(?!</Field)[^]|\\|${CDATA}|${COMMENT})*`;
const VALUE_AT = new RegExp(VALUE, 'iy');
const TAG = String.raw`${COMMENT}|<([/\\]?)\s*([?\w]+)(?![?\w])((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)>|<`;

const escapeAll = (text: string): string => text.replace(/[&<"\\]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * Turns what VisIt's scanner accepts into XML: text around the elements, misspelt closing tags, and `\<` in values.
 * A file that stops early is refused, where VisIt would quietly use the part that it has.
 */
export function repairXml(text: string, fileName: string): string {
  const fail = (index: number, cause: string): never => {
    throw new FarglassError(`${fileName}, line ${text.slice(0, index).split('\n').length}: ${cause}.`);
  };
  const tags = new RegExp(TAG, 'g');
  const output: string[] = [];
  let depth = 0;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const [whole, closing, name = '', attributes] = tag;
    const element = closing ? 'end' : name.toLowerCase();
    if (whole.startsWith('<!--')) continue;
    if (depth === 0 && element !== 'object') continue;
    if (element === '?xml') fail(tag.index, 'a second file begins before the first has ended, so the file is damaged');
    const selfClosing = attributes?.endsWith('/');
    if (element === 'field') {
      const value = selfClosing ? '' : readValue(tags);
      output.push(`<Field${attributes.replace(/\/$/, '')}>${value}</Field>`);
    } else if (element === 'object') {
      output.push(`<Object${attributes}>`);
      if (!selfClosing) depth++;
    } else if (element === 'end') {
      output.push('</Object>');
      depth--;
    } else fail(tag.index, name ? `<${name}> is neither a Field nor an Object` : 'a tag is cut short or misspelt');
    if (depth === 0) return output.join('');
  }
  if (output.length > 0) fail(text.trimEnd().length, 'the file ends before </Object>, so it is incomplete');
  const cause = text.trim() ? 'is not a VisIt settings file: it has no <Object> element' : 'is empty';
  throw new FarglassError(`${fileName} ${cause}.`);

  function readValue(position: RegExp): string {
    VALUE_AT.lastIndex = position.lastIndex;
    const value = VALUE_AT.exec(text)?.[0] ?? '';
    const end = position.lastIndex + value.length;
    const closer = /^<(?!\s*\/?\s*Object|Field\s)[^<>]*>/i.exec(text.slice(end, end + 40));
    if (!closer) return fail(end, 'a Field has no closing tag, so the file is incomplete or damaged');
    position.lastIndex = end + closer[0].length;
    return value.replace(new RegExp(String.raw`${CDATA}|${COMMENT}|\\[^]`, 'g'), (part) => {
      if (part.startsWith('<![')) return escapeAll(part.slice(9, -3));
      if (part.startsWith('<!--')) return '';
      return { '\\<': '&lt;', '\\>': '&gt;', '\\"': '&quot;' }[part] ?? part;
    });
  }
}
