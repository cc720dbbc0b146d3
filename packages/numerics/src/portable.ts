/**
 * `sparse` and `qp/solver` run as TypeScript, and are also compiled to WebAssembly by AssemblyScript, which puts
 * ../kernel/portable.ts in the place of this file. So they keep to what both languages read alike:
 *
 * - No closures, destructuring, unions, `undefined` or `for … of`. A typed array has `length`, `fill` and its entries.
 * - A whole number is an `int`, and so is a bare `0`. Any other number is declared as `number`.
 * - No index is out of range, and no two `int`s are divided.
 * - Memory is never freed, so what runs in every projection reuses its arrays.
 */
export { poll } from './poll';

export type int = number;
