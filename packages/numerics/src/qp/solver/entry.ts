/** What the host calls. In WebAssembly, the objects that pass through here are addresses. */
import type { int } from '../../portable';
import { Pattern } from '../../sparse/pattern';
import type { Outcome } from './dual-newton';
import { Program } from './program';

export { orthogonalize } from '../../portable';
export { ontoSimplex } from './even-simplex';

export function newNumbers(length: int): Float64Array {
  return new Float64Array(length);
}

export function newIntegers(length: int): Int32Array {
  return new Int32Array(length);
}

export function newFlags(length: int): Uint8Array {
  return new Uint8Array(length);
}

export function newProgram(start: Int32Array, index: Int32Array, size: int, coupling: Uint8Array): Program {
  return new Program(new Pattern(start, index), size, coupling);
}

export function points(program: Program): Float64Array {
  return program.points;
}

export function coefficients(program: Program): Float64Array {
  return program.state.value;
}

export function bounds(program: Program): Float64Array {
  return program.state.bound;
}

export function equalities(program: Program): Uint8Array {
  return program.state.equality;
}

export function multipliers(program: Program): Float64Array {
  return program.state.multiplier;
}

export function dMultipliers(program: Program): Float64Array {
  return program.dMultiplier;
}

/** The host has written a row's coefficients. False unless they are finite. */
export function revise(program: Program, row: int, isChanged: boolean): boolean {
  const state = program.state;
  let check: number = 0;
  for (let p = state.start[row], end = state.start[row + 1]; p < end; p++) check += 0 * state.value[p];
  if (isChanged) state.revision++;
  return check === 0;
}

export function project(
  program: Program,
  isNear: boolean,
  accuracy: number,
  anyPoint: boolean,
  mayGiveUp: boolean,
): Outcome {
  return program.project(isNear, accuracy, anyPoint, mayGiveUp);
}

export function derive(program: Program): void {
  program.derive();
}

export function wasHard(program: Program): boolean {
  return program.newton.wasHard;
}

/** The k-th row of the conflict that the last projection found, or −1 beyond the last. */
export function conflictRow(program: Program, k: int): int {
  return k < program.state.conflict.length ? program.state.conflict[k] : -1;
}
