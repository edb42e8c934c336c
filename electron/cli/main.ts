#!/usr/bin/env node
import { pathToFileURL } from 'node:url';
import { SITE_RUN_SERVER } from '../../shared/protocol/metadata.ts';

const [first, script, ...rest] = process.argv.slice(2);

if (first === SITE_RUN_SERVER && script) {
  // A site's install lends only its Node to the server that a client has uploaded.
  process.argv = [process.execPath, script, ...rest];
  await import(pathToFileURL(script).href);
} else {
  await import('./program.ts');
}
