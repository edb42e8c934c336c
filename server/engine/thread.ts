import { pathToFileURL } from 'node:url';
import { runBundle } from '../../shared/cached-bundle.ts';

// Where each of an engine's threads starts. It is built as CommonJS, which spares the thread Node's module loader.
runBundle(require, new URL('member.cjs', pathToFileURL(__filename)));
