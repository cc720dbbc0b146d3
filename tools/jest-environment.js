const { TestEnvironment } = require('jest-environment-node');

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
