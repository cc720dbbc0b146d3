/** The protocol's codec is written on Node's Buffer. The worker's bundle has this one in its place. */
export { Buffer } from 'buffer/';
