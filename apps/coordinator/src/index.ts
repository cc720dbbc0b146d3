/** The coordinator's end of the wire: a WebSocket server, its seats and rounds, and checkpoints. */
export * from './checkpoint';
export * from './coordinator';
export * from './credentials';
export * from './description';
export * from './names';
export type { CoordinatorOptions } from './options';
export type { Checkpoint } from './checkpoint-format';
