import { timingSafeEqual } from 'node:crypto';

interface RequestFacts {
  url?: string;
  headers: { host?: string; origin?: string };
}

/**
 * The path that a request asks for below the secret, or undefined if it is refused. The Host check stops DNS
 * rebinding, and the Origin check stops other pages in the same browser. "localhost" and any port are allowed
 * as Host, so that the page works through a user's own port forward.
 */
export function admittedPath({ url = '', headers }: RequestFacts, secret: string): string | undefined {
  if (!/^(127\.0\.0\.1|localhost):\d+$/.test(headers.host ?? '')) return undefined;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) return undefined;
  const [, offered = '', path] = /^\/([^/]*)\/([^?]*)/.exec(url) ?? [];
  const [a, b] = [Buffer.from(offered), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b) ? path : undefined;
}

export const SECURITY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    // The component library sets its theme in a style element.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "connect-src 'self'",
    "worker-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};
