#!/usr/bin/env node
import { runBundle } from '../../shared/cached-bundle.ts';
import { SITE_RUN_SERVER } from '../../shared/protocol/metadata.ts';

const [first, script, ...rest] = process.argv.slice(2);

if (first === SITE_RUN_SERVER && script) {
  // A site's install lends only its Node to the server that a client has uploaded.
  process.argv = [process.execPath, script, ...rest];
  await import((await import('node:url')).pathToFileURL(script).href);
} else {
  runBundle(require, new URL('client/command.cjs', import.meta.url));
}
