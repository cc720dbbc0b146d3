/** The wire between coordinator and players: messages, their validation, the codec, limits and heartbeats. */
export * from './codec';
export * from './connection';
export * from './consensus';
export { CLOSE_CODES, ProtocolError } from './errors';
export type { ErrorCode } from './errors';
export { PULSE, beatInterval } from './heartbeat';
export * from './limits';
export * from './messages';
export * from './pending';
export * from './port';
export * from './rounds';
export * from './timer';
