import { decodeText, utf16Encoding } from '../text.ts';

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Undefined where the encoding can only be guessed. Valid UTF-8 wins, as editors convert and leave the declaration. */
function decodeSurely(bytes: Uint8Array): string | undefined {
  if (utf16Encoding(bytes)) return decodeText(bytes);
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(decodeText(bytes.subarray(0, 200)))?.[1];
  return tryDecoding(bytes, 'utf-8') ?? (declared && tryDecoding(bytes, declared));
}

export function decodeXml(bytes: Uint8Array): string {
  return decodeSurely(bytes) ?? decodeText(bytes);
}

/** For a file whose encoding `decodeXml` had to guess. */
export function encodingWarning(bytes: Uint8Array, fileName: string): string | undefined {
  if (decodeSurely(bytes) !== undefined) return undefined;
  return `${fileName} is not UTF-8, so it was read as Windows-1252. If its letters look wrong, save it as UTF-8.`;
}
