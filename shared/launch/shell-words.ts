import { FarglassError } from '../errors.ts';

/** One word that a POSIX shell reads back as exactly this text. */
export function quoteWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function quoteWords(words: readonly string[]): string {
  return words.map(quoteWord).join(' ');
}

/** As `quoteWord`, but `$NAME`, `${NAME}` and a leading `~/` are expanded. No command is ever run. */
export function quoteWithVariables(text: string): string {
  const parts = text.replace(/^~(?=\/)/, '$HOME').split(/(\$[A-Za-z_]\w*|\$\{[A-Za-z_]\w*\})/);
  return parts.map((part, i) => (i % 2 ? `"${part}"` : part && quoteWord(part))).join('') || "''";
}

/** Splits at blanks outside quotes. Backslashes are ordinary characters, as in Windows paths. */
export function splitWords(text: string, what: string): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quoted, ''))) throw new FarglassError(`A quote is not closed in ${what}: ${text}`);
  const words = text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quoted, '$1$2'));
}

/** The text that `splitWords` turns back into these words. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => (/^[^\s"']+$/.test(word) ? word : `"${word.replaceAll('"', `"'"'"`)}"`)).join(' ');
}
