import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Command, kyfan } from '../../tools/faults/command';
import { certify, run, splitRiverBasin } from './cluster';

/** The flags that Python sets by default from 3.13 on. */
const STRICT_CLIENT = `
import socket, ssl, sys
context = ssl.create_default_context(cafile=sys.argv[1])
context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
print(context.wrap_socket(socket.create_connection(("127.0.0.1", sys.argv[2])), server_hostname="hub").version())`;

test("the manual's certificates pass strict verification, and the coordinator's is no authority", async () => {
  const { folder } = splitRiverBasin();
  const { ca, cert, key } = certify(folder, 'DNS:hub');
  expect(run('openssl', 'verify', '-x509_strict', '-purpose', 'sslserver', '-CAfile', ca, cert)).toContain('OK');
  expect([ca, cert].map((file) => new X509Certificate(readFileSync(file)).ca)).toEqual([true, false]);

  const { port } = new URL(
    await kyfan('coordinator', `${folder}/coordinator.yaml`, '--cert', cert, '--key', key).url(),
  );
  expect(await new Command(['/usr/bin/python3', '-c', STRICT_CLIENT, ca, port]).output()).toContain('TLSv1.3');
});
