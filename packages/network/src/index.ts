/** A seeded model of a network, which delays real runs and drives the virtual clock of in-process ones. */
export * from './conditions';
export * from './model';
export * from './virtual';
