/** The model of a game: its public and private halves, the rounds between them, and results. */
export * from './draft';
export * from './errors';
export * from './model';
export * from './names';
export * from './printable';
export * from './result';
export * from './round';
export * from './fingerprint';
export * from './routing';
export * from './seating';
export * from './setting';
export * from './trip';
export { smoothFunction } from './functions';
export { isNonconvex } from './nonconvex';
export { sampleBetween } from './sample';
export { ownSet, productSet, renumbered } from './sets';
export * from './file-fault';
export * from './wording';
