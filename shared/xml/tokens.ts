const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', "'": '&apos;', '"': '&quot;' };

const reference = (sign: string): string => `&#${sign.charCodeAt(0)};`;

/** In VisIt's order, in which `&amp;quot;` ends as a quote mark. */
function decodeNamed(text: string): string {
  return text
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replace(/&(?:amp;)+/g, '&')
    .replaceAll('&apos;', "'")
    .replaceAll('&quot;', '"');
}

function decodeNumeric(text: string): string {
  return text.replace(/&#(x[\da-f]+|\d+);/gi, (whole, digits: string) => {
    const code = Number(digits.replace(/^x/i, '0x'));
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export const decodeEntities = (text: string): string => decodeNumeric(decodeNamed(text));

/** Splits a value at blanks outside double quotes, and takes the outer quotes off each word. */
export function splitTokens(value: string): string[] {
  const words = value.replace(/\r\n?|\n/g, ' ').match(/(?:"[^"]*"?|[^ \t"])+/g) ?? [];
  return words.map((word) => decodeNumeric(decodeNamed(word).replace(/^"|"$/g, '')));
}

/** VisIt's five entities. Numeric references serve only for text that VisIt cannot hold in any spelling. */
export function encodeText(text: string): string {
  return text.replace(/&(?=amp;|apos;|quot;|#x?[\da-f]+;)|\p{Cc}|\\+$|([<>&'"])/giu, (found, named?: string) => {
    if (named) return ENTITIES[named];
    if (!found.startsWith('\\')) return reference(found);
    return found.length % 2 ? found.slice(1) + reference('\\') : found;
  });
}

/** Whether VisIt's reader gives this text back as it is. */
export function survivesVisit(text: string): boolean {
  return !/[^ -~]|&(amp|apos|quot|#x?[\da-f]+);|(?<!\\)\\( |$)/i.test(text);
}
