/** Vectors, matrices, kernels, and convex sets with their projections and tangent cones. */
export * from './sets/convex-set';
export { shiftedEntries, type DenseMatrix } from './dense/dense-matrix';
export { symmetricEigenvalues } from './dense/eigenvalues';
export { EmptySet } from './sets/empty-set';
export { linearFunction } from './sets/linear-function';
export { leastSquares } from './dense/least-squares';
export { linearMap, type LinearMap } from './dense/linear-map';
export type { Precision } from './dense/lines';
export { convexSet } from './sets/projection';
export { isEven, simplexRow, widenedSupport } from './sets/simplex';
export { isDefinite } from './qp/quadratic';
export { SolverFailure, succeeds, succeedsSoon } from './qp/solver-failure';
export { type Hessian, HessianSum } from './qp/hessian';
export { diagonalBound, diagonalOf, dropInfinite, multiply, multiplyTerms, rowSquares } from './qp/hessian-products';
export { Cancelled, cancelWhen, poll, pollRarely } from './poll';
export { seededRandom, type Random } from './random';
export { allFinite, axpy, copyRun, dot, firstFrom, maxNorm, norm, pick } from './dense/vectors';
export { Cholesky } from './dense/cholesky';
