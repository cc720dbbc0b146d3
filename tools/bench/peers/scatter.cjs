// A bare scatter and gather over ws. Arguments: processes, bytes in each message, rounds.
// Prints the seconds a round in the later half, which is the half that probe.ts times.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { WebSocket, WebSocketServer } = require('ws');

const [processes, bytes, rounds, port] = process.argv.slice(2).map(Number);
const message = Buffer.alloc(bytes, 1);

function echo() {
  // Unmasked and uncompressed, as kyfan's players send.
  const options = { perMessageDeflate: false, generateMask: (mask) => mask.fill(0) };
  const socket = new WebSocket(`ws://127.0.0.1:${port}`, options);
  socket.on('message', () => socket.send(message)).on('close', () => process.exit());
}

async function scatter() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  let waiting = processes;
  let gathered;
  const arrive = () => --waiting || gathered();
  server.on('connection', (socket) => {
    socket.on('message', arrive);
    arrive();
  });
  for (let k = 0; k < processes; k++) fork(__filename, [processes, bytes, rounds, server.address().port]);
  await new Promise((resolve) => (gathered = resolve));

  async function secondsPerRound() {
    const start = performance.now();
    for (let round = 0; round < rounds / 2; round++) {
      waiting = processes;
      for (const socket of server.clients) socket.send(message);
      await new Promise((resolve) => (gathered = resolve));
    }
    return (performance.now() - start) / 1000 / (rounds / 2);
  }
  await secondsPerRound(); // To warm up.
  console.log(await secondsPerRound());
  process.exit();
}

if (port) echo();
else scatter();
