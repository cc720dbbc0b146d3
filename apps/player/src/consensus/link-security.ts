import { createHmac, timingSafeEqual } from 'node:crypto';
import type { ConnectionOptions } from 'node:tls';
import { ProtocolError, encode, expectType, textOf, type Envelope } from '@kyfan/protocol';

/**
 * TLS between players rests on the key that the coordinator gave the pair, so they need no certificates. No other
 * cipher is allowed, since one would let a certificate stand in for the key.
 */
export const PRE_SHARED = {
  ciphers: 'ECDHE-PSK-CHACHA20-POLY1305',
  minVersion: 'TLSv1.2',
  maxVersion: 'TLSv1.2',
} as const;

function derived(key: string, purpose: string): Buffer {
  return createHmac('sha256', key).update(purpose).digest();
}

export function tlsKey(key: string): Buffer {
  return derived(key, 'tls');
}

export function callerTls(key: string, from: number): ConnectionOptions {
  return {
    ...PRE_SHARED,
    pskCallback: () => ({ psk: tlsKey(key), identity: String(from) }),
    checkServerIdentity: () => undefined,
  };
}

/** Each end shows its own proof, so one who has only heard a call cannot answer it. */
export function writeGreeting(key: string, from: number): Buffer {
  return encode({ type: 'greet', from, proof: derived(key, String(from)).toString('hex') });
}

export function checkGreeting(message: Envelope, key: string, from: number): void {
  expectType(message, 'greet');
  const [shown, proof] = [Buffer.from(textOf(message, 'proof'), 'hex'), derived(key, String(from))];
  if (shown.length !== proof.length || !timingSafeEqual(shown, proof))
    throw new ProtocolError('bad-secret', 'the proof is not that of this neighbour');
}
