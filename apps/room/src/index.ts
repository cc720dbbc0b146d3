/** A room of phones: a game that is solved again whenever someone joins, leaves or changes a cost. */
export { openRoom, type Room, type RoomOptions } from './host/room';
