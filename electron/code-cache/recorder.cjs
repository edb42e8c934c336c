// Loaded by the build into each thread of a trial run. It saves the code that the run compiled of each bundle.
const { writeFileSync } = require('node:fs');
const vm = require('node:vm');
const { parentPort } = require('node:worker_threads');

// A cache is accepted only under the flags that it was written under, which must be those of a start.
require('node:v8').setFlagsFromString = () => {};

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    if (!options?.filename?.endsWith('.cjs')) return;
    const save = () => writeFileSync(options.filename + process.env.FARGLASS_CACHE_SUFFIX, this.createCachedData());
    if (!parentPort) {
      process.on('exit', save);
      return;
    }
    // A thread is ended without warning, so it saves before each answer.
    const post = parentPort.postMessage.bind(parentPort);
    parentPort.postMessage = (message) => {
      if (message.type === 'result') save();
      post(message);
    };
  }
};
