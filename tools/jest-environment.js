const { TestEnvironment } = require('jest-environment-node');
const { tuneV8 } = require('../apps/player/src/v8-settings');

// Every test file loads the code anew, so the optimizing compiler has as much to do as in a short run.
tuneV8();
// No test reaches a public host, and each Node that one starts would first read this file.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Shares the outer realm's typed arrays with the tests; Node's own, such as a Buffer, would otherwise fail `instanceof`. */
module.exports = class extends TestEnvironment {
  constructor(...args) {
    super(...args);
    Object.assign(this.global, {
      ArrayBuffer,
      DataView,
      Float32Array,
      Float64Array,
      Int32Array,
      Uint8Array,
      Uint32Array,
    });
  }

  /** A test whose name ends in "(POSIX)" needs signals, file modes or sh, which Windows lacks. */
  handleTestEvent({ name, test }) {
    if (name === 'test_start' && process.platform === 'win32' && test.name.endsWith('(POSIX)')) test.mode = 'skip';
  }
};
