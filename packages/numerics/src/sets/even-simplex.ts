import { engineFor } from '../qp/engine';
import { ontoSimplex } from '../qp/solver/even-simplex';
import type { Simplex } from './convex-set';

/** A simplex of this size is worth copying to the engine and back. */
const LARGE = 128;

const candidates = /* @__PURE__ */ new Float64Array(LARGE);

/** Room for one simplex in the engine's memory. */
class Room {
  readonly u: Float64Array;
  readonly x: Float64Array;
  readonly free: Uint8Array;
  readonly project: (size: number) => void;

  constructor(readonly capacity: number) {
    const { solver, view } = engineFor(capacity);
    const [u, x, kept] = [0, 1, 2].map(() => solver.newNumbers(capacity));
    const free = solver.newFlags(capacity);
    [this.u, this.x, this.free] = [view(Float64Array, u), view(Float64Array, x), view(Uint8Array, free)];
    this.project = (size) => solver.ontoSimplex(u, x, free, kept, 0, size);
  }
}

let room: Room | undefined;

/** `projectSimplex` for a sum of 1 and a metric that weighs all coordinates alike, which is several times faster. */
export function projectEvenSimplex({ start, size }: Simplex, u: Float64Array, x: Float64Array, free: Uint8Array): void {
  if (size < LARGE) return ontoSimplex(u, x, free, candidates, start, start + size);
  if (!room || room.capacity < size) room = new Room(size);
  room.u.set(u.subarray(start, start + size));
  room.project(size);
  u.set(room.u.subarray(0, size), start);
  x.set(room.x.subarray(0, size), start);
  free.set(room.free.subarray(0, size), start);
}
