// The three plants of the river-basin game, as a program written against protocol 1: node THIS FOLDER URL
// It shares no code with kyfan, and fails at any message that the protocol did not have. Do not update it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Packr } from 'msgpackr';
import { WebSocket } from 'ws';

const SLOPE = 0.01;
/** f(u) = (a + SLOPE·others)·u + b·u² */
const COSTS = { mill: [0.1 - 3, 0.02], tannery: [0.12 - 3, 0.06], refinery: [0.15 - 3, 0.02] };

const codec = new Packr({ useRecords: false, variableMapSize: true });
const numbers = (bin) => bin && new Float64Array(Uint8Array.from(bin).buffer);

function answer(question, { name, offset, reads }, k, view) {
  const own = (field, otherwise) => numbers(question[field])?.[k] ?? otherwise;
  const viewed = (field) => [offset, reads[0]].map((position) => numbers(question[field])[view.indexOf(position)]);
  const [a, b] = COSTS[name];
  const [x, supply] = viewed('profile');
  const linear = a + SLOPE * (supply - x);
  const marginal = linear + 2 * b * x;
  const tilted = marginal + own('tilt', 0);
  const prediction = Math.max(0, x - tilted / (2 * b + own('rho', 0)));
  if (question.type === 'certify') {
    const gain = Math.max(0, (tilted - b * (x - prediction)) * (x - prediction));
    return { cost: (linear + b * x) * x, gain, runaway: 0, evidence: 0, singular: 0 };
  }
  const y = own('deviation', prediction);
  const reply = { prediction, marginal, subgradient: linear + 2 * b * y, cross: SLOPE * (x - y) };
  Object.assign(reply, { bend: b * (x - y) ** 2, slack: 0, singular: 0 });
  if (!question.size) return reply;
  const [size, length] = [viewed('size'), viewed('length')];
  const magnitude = Math.hypot(2 * b * size[0], SLOPE * size[1]);
  return { ...reply, curvature: 2 * b, magnitude, coupling: SLOPE * length[1] };
}

const [folder, url] = process.argv.slice(2);
const players = Object.keys(COSTS);
const entry = (name, key) => new RegExp(`^${key}: ['"]?([\\w-]+)`, 'm').exec(readFileSync(`${folder}/${name}.yaml`))[1];
const socket = new WebSocket(url);
let welcome;

socket.on('open', () => {
  const [game, secrets] = [entry('mill', 'fingerprint'), players.map((name) => entry(name, 'secret'))];
  socket.send(codec.pack({ type: 'hello', version: 1, game, players, secrets, describe: true }));
});
socket.on('close', (code) => assert.equal(code, 1000));
socket.on('message', (frame) => {
  const message = codec.unpack(frame);
  if (!welcome) return assert.deepEqual([(welcome = message).type, welcome.version], ['welcome', 1]);
  if (message.type === 'outcome') return console.log(JSON.stringify([message.status, ...numbers(message.strategy)]));
  assert.match(message.type, /^(predict|certify)$/);
  const parts = welcome.players.map((player, k) => answer(message, player, k, welcome.view));
  const bin = (field) => Buffer.from(Float64Array.from(parts, (part) => part[field]).buffer);
  const vectors = Object.fromEntries(Object.keys(parts[0]).map((field) => [field, bin(field)]));
  socket.send(codec.pack({ type: 'answer', round: message.round, ...vectors }));
});
