/** Node's `atob` is slow, and a browser has no `Buffer`. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return globalThis.Buffer?.from(text, 'base64') ?? Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}
