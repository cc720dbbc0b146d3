/**
 * How orders cross the pipe to a player process: their length, then V8's serialization, which keeps typed arrays and
 * keeps a formula that many seats share as one object, and then the bytes of each large array. Node's own channel would
 * copy those four times, and fresh memory is most of what a large matrix costs before the first round.
 */
import { readSync } from 'node:fs';
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { packSeats, unpackSeats } from '@kyfan/game';
import type { Orders } from './orders';

/** An array of this many numbers goes by itself. */
const LARGE = 8192;
const LENGTH_BYTES = 6;

/** Node documents these hooks, but its types leave them out. */
const Writer = DefaultSerializer as new () => DefaultSerializer & { _writeHostObject(view: ArrayBufferView): void };
const Reader = DefaultDeserializer as new (
  body: Buffer,
) => DefaultDeserializer & { _readHostObject(): ArrayBufferView };

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The chunks to write, in order. They share memory with the orders. */
export function packOrders(orders: Orders): Uint8Array[] {
  const large: Uint8Array[] = [];
  const writer = new (class extends Writer {
    override _writeHostObject(view: ArrayBufferView): void {
      const isLarge = view instanceof Float64Array && view.length >= LARGE;
      this.writeDouble(isLarge ? view.length : 0);
      if (isLarge) large.push(bytesOf(view));
      else super._writeHostObject(view);
    }
  })();
  writer.writeHeader();
  writer.writeValue({ ...orders, seats: packSeats(orders.seats) });
  const [length, body] = [Buffer.alloc(LENGTH_BYTES), writer.releaseBuffer()];
  length.writeUIntLE(body.length, 0, LENGTH_BYTES);
  return [length, body, ...large];
}

/** Waits for the orders. Undefined if the pipe closes first. */
export function readOrders(descriptor: number): Orders | undefined {
  let isWhole = true;
  const filled = <View extends ArrayBufferView>(view: View): View => {
    const bytes = bytesOf(view);
    for (let at = 0; isWhole && at < bytes.length;) {
      const count = readSync(descriptor, bytes, at, Math.min(bytes.length - at, 2 ** 30), null);
      isWhole = count > 0;
      at += count;
    }
    return view;
  };
  const body = filled(Buffer.alloc(filled(Buffer.alloc(LENGTH_BYTES)).readUIntLE(0, LENGTH_BYTES)));
  if (!isWhole) return undefined;
  const reader = new (class extends Reader {
    override _readHostObject(): ArrayBufferView {
      const length = this.readDouble();
      return length ? filled(new Float64Array(length)) : super._readHostObject();
    }
  })(body);
  reader.readHeader();
  const orders = reader.readValue();
  return isWhole ? { ...orders, seats: unpackSeats(orders.seats) } : undefined;
}
