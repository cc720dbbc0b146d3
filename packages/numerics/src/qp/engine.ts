import { fromBase64 } from '../base64';
import { poll } from '../poll';
import { SOLVER_BASE64 } from './solver-binary';
import * as source from './solver/entry';

type Vector = Float64Array | Int32Array | Uint8Array;
type VectorType<V> = new (buffer: ArrayBuffer, byteOffset: number, length: number) => V;

/** The solver, in WebAssembly or as it is written. Both give the same bits. */
export interface Engine {
  solver: typeof source;
  /** Lets the host read and write an array that the solver has returned. */
  view<V extends Vector>(Type: VectorType<V>, array: V): V;
}

/** Three times slower once it is warm, and far slower before. */
export const PLAIN_ENGINE: Engine = { solver: source, view: (_, array) => array };

/** A program with more entries and coordinates than this gets a memory of its own. */
const LARGE = 50_000;
/** Smaller ones share a memory until it has this many bytes. */
const SHARED_BYTES = 2 ** 24;
const MOST_PAGES = 2 ** 15;

let compiled: WebAssembly.Module | undefined;
/** A refusal can cost several collections of garbage, so it is not risked twice. */
let isRefused = false;
let common: { engine: Engine; memory: WebAssembly.Memory } | undefined;

/**
 * Where a new program of this size is to live. The solver never frees its memory, which is collected with the last
 * program in it. It is the plain engine where there is no WebAssembly, or no address space for it.
 */
export function engineFor(size: number): Engine {
  if (size > LARGE) return instantiate()?.engine ?? PLAIN_ENGINE;
  if (!common || common.memory.buffer.byteLength > SHARED_BYTES) common = instantiate();
  return common?.engine ?? PLAIN_ENGINE;
}

/** Whether the solver has used up the 2 GB that it has in WebAssembly. */
export function isOutOfMemory(fault: unknown): boolean {
  return (fault as Error).name === 'RuntimeError' && /unreachable/i.test((fault as Error).message);
}

function instantiate(): typeof common {
  if (isRefused) return undefined;
  try {
    compiled ??= new WebAssembly.Module(fromBase64(SOLVER_BASE64));
    // Growing an unshared memory would detach the host's views, and slow down every typed array in the process.
    const memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: true });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory }, portable: { poll } });
    const view: Engine['view'] = (Type, array) => {
      const address = array as unknown as number;
      return new Type(memory.buffer, address + 8, new Int32Array(memory.buffer, address, 1)[0]);
    };
    return { engine: { solver: exports as unknown as typeof source, view }, memory };
  } catch {
    isRefused = true;
    return undefined;
  }
}
