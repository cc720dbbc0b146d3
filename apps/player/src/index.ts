/** The players' end of the wire: a WebSocket client that answers rounds, and the same players without a socket. */
export { tuneV8 } from './v8-settings';
export { packOrders } from './handover';
export * from './in-process';
export * from './layout';
export * from './orders';
export * from './player';
export * from './rank';
export type { Outcome } from '@kyfan/protocol';
