const { TestEnvironment } = require('jest-environment-node');

/** Shares the outer realm's typed arrays with the tests; msgpackr would pack a foreign Float64Array as `{}`. */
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
};
