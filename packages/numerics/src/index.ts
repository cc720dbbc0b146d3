/** Vectors, matrices, kernels, and convex sets with their projections and tangent cones. */
export * from './convex-set';
