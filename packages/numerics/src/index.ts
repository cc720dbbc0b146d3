/** Vectors, matrices, kernels, and convex sets with their projections and tangent cones. */
export * from './convex-set';
export { decimalGrid } from './decimal-grid';
export { symmetricEigenvalues } from './eigenvalues';
export { EmptySet } from './empty-set';
export { linearFunction } from './linear-function';
export { linearMap, type DenseMatrix, type LinearMap } from './linear-map';
export { convexSet } from './projection';
export { minimizeQuadratic, quadraticMinimizer, type QuadraticMinimizer } from './quadratic';
export { seededRandom, type Random } from './random';
export { axpy, dot, maxNorm, norm } from './vectors';
export { Cholesky } from './cholesky';
