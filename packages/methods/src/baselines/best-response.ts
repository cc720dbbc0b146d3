import type { CustomMethod } from '../custom/interface';

/** x ← y⁺: all players respond at once. */
export const bestResponse: CustomMethod = {
  /** A penalty this small only breaks ties. */
  rho: 1e-9,
  /** A price has no best response, so it takes a shortened Newton step. */
  priceWeight: 8,
  step: (here) => here.prediction,
};
