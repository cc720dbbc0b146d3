import { setTimeout as sleep } from 'node:timers/promises';
import { Cancelled, cancelWhen } from '@kyfan/numerics';
import { answer, bin, call, coordinatorFor, hello, market, questionFor, sit, until } from './peers';

const game = market(2);
const question = questionFor(game);

async function seated(options) {
  const coordinator = await coordinatorFor(game, options);
  return [coordinator, await sit(coordinator.url, 'f0'), await sit(coordinator.url, 'f1')];
}

test('a round may begin before the players come, and says who holds it up', async () => {
  const coordinator = await coordinatorFor(game);
  const asked = coordinator.ask(question);
  const second = await sit(coordinator.url, 'f1');
  expect(coordinator.seating().missing).toEqual([0]);
  const first = await sit(coordinator.url, 'f0');
  expect(await second.next()).toEqual({
    type: 'predict',
    round: 1,
    profile: Buffer.from(bin(1, 2)),
    rho: Buffer.from(bin(1)),
  });
  second.send(answer(1, 20));
  await until(() => coordinator.seating().processes[1].roundSeconds > 0);
  expect(coordinator.seating().processes.map(({ holdingSeconds }) => holdingSeconds > 0)).toEqual([true, false]);
  first.send(answer(1, 10));
  expect([...(await asked).prediction]).toEqual([10, 20]);
  expect(coordinator.traffic()).toMatchObject({ extraRounds: 1, messages: 8, processes: 2 });
});

test('a player that asks is told what it needs of the public game', async () => {
  const peer = await call((await coordinatorFor(game)).url);
  peer.send({ ...hello('f1'), describe: true });
  expect(await peer.next()).toMatchObject({
    dimension: 2,
    aggregates: ['Q'],
    view: [1, 2],
    players: [{ name: 'f1', offset: 1, lower: [0], upper: [Infinity], reads: [2] }],
  });
});

test('stale and repeated answers are ignored', async () => {
  const [coordinator, first, second] = await seated();
  for (const round of [1, 2]) {
    const asked = coordinator.ask(question);
    if (round === 2) first.send(answer(1, -1));
    first.send(answer(round, round));
    first.send(answer(round, -1));
    await until(() => coordinator.traffic().messages === (round === 1 ? 8 : 14));
    second.send(answer(round, 5));
    expect([...(await asked).prediction]).toEqual([round, 5]);
  }
});

test('a lost player takes its seat again, is asked the open round again, and that is counted', async () => {
  const [coordinator, first, second] = await seated();
  const asked = coordinator.ask(question);
  first.send(answer(1, -1));
  first.socket.close();
  await until(() => coordinator.seating().missing.length);
  second.send(answer(1, 20));
  const again = await sit(coordinator.url, 'f0');
  expect(await again.next()).toMatchObject({ round: 1 });
  again.send(answer(1, 10));
  expect([...(await asked).prediction]).toEqual([10, 20]);
  expect(coordinator.events.map(({ type }) => type)).toEqual(['seated', 'seated', 'lost', 'seated']);
  expect(coordinator.traffic()).toMatchObject({ extraRounds: 3, processes: 2 });
});

test('a newer connection with the secret takes the seat, and frees the other seats of the older', async () => {
  const coordinator = await coordinatorFor(game, { grace: 0.2 });
  const older = await sit(coordinator.url, 'f0', 'f1');
  const newer = await call(coordinator.url);
  const asked = coordinator.ask(question);
  newer.send({ ...hello('f0'), host: 'laptop' });
  await expect(asked).rejects.toThrow(/^lost f1 on 127.0.0.1 .* within 0.2 s/);
  expect(await older.closed).toBe('replaced');
});

test('the grace period ends with a return, and does not run before everyone has come', async () => {
  const coordinator = await coordinatorFor(game, { grace: 0 });
  (await sit(coordinator.url, 'f0')).socket.terminate();
  await sleep(100);
  await sit(coordinator.url, 'f0', 'f1');
  await coordinator.seated();
  const latest = await sit(coordinator.url, 'f0', 'f1');
  await sleep(100);
  const asked = coordinator.ask(question);
  expect(await latest.next()).toMatchObject({ round: 1 });
  latest.socket.terminate();
  await expect(asked).rejects.toThrow('lost f0 and f1');
});

test('a limit on the first wait names who never came', async () => {
  const coordinator = await coordinatorFor(market(7), { wait: 0.05 });
  await expect(coordinator.seated()).rejects.toThrow('f0, f1, f2, f3, f4 and 2 more did not join within 0.05 s');
});

test('a silent link is dropped, and one that answers pings is not', async () => {
  const [coordinator, first] = await seated({ silence: 0.5 });
  first.socket.pause();
  await until(() => coordinator.seating().missing.length);
  await sleep(300);
  expect(coordinator.events.slice(2)).toMatchObject([{ type: 'lost', code: 'silent', process: { players: [0] } }]);
  first.socket.terminate();
});

test('a player that leaves a busy coordinator is not reported as silent itself', async () => {
  const [coordinator, first] = await seated();
  first.socket.close(4021);
  await until(() => coordinator.seating().missing.length);
  expect(coordinator.events[2]).toMatchObject({ code: 'cut', reason: 'it heard nothing from the coordinator' });
});

test('a cancelled round ends though a simulated network holds it, its pulses are told, and another can begin', async () => {
  let fate = { seconds: 3600, lost: true };
  const [coordinator, first, second] = await seated({ network: () => fate });
  const pulse = (round) => {
    const headers = { authorization: `Bearer ${second.welcome.ticket}`, ...(round && { 'kyfan-round': round }) };
    return fetch(`${coordinator.url.replace('ws', 'http')}/pulse`, { method: 'POST', headers });
  };
  const asked = coordinator.ask(question);
  first.send(answer(1, 1));
  await until(() => !coordinator.seating().processes[0].connected);
  // Of two pulses, one is let go when the other comes. That one is kept until the round ends.
  const pulses = [pulse('1'), pulse('1')];
  expect([(await Promise.race(pulses)).status, (await pulse()).status]).toEqual([204, 204]);
  const before = cancelWhen(() => true);
  await expect(asked.finally(() => cancelWhen(before))).rejects.toThrow(Cancelled);
  expect((await Promise.all(pulses)).map(({ status }) => status).sort()).toEqual([204, 205]);

  fate = { seconds: 0, lost: false };
  const next = coordinator.ask(question);
  expect((await pulse('1')).status).toBe(205);
  for (const [peer, message] of [
    [second, answer(1, 9)],
    [first, answer(2, 3)],
    [second, answer(2, 4)],
  ])
    peer.send(message);
  expect([...(await next).prediction]).toEqual([3, 4]);
});

test('a simulated drop-out asks again, and links that drop side by side add one round', async () => {
  let trips = 0;
  const [coordinator, ...peers] = await seated({ network: () => ({ seconds: 0.02, lost: ++trips <= 2 }) });
  const asked = coordinator.ask(question);
  for (const prediction of [-1, 7]) {
    await Promise.all(peers.map((peer) => peer.next()));
    for (const peer of peers) peer.send(answer(1, prediction));
  }
  expect([...(await asked).prediction]).toEqual([7, 7]);
  expect(coordinator.traffic()).toMatchObject({ extraRounds: 2, messages: 12 });
  expect(coordinator.seating().processes[0].roundSeconds).toBeGreaterThanOrEqual(0.04);
});

test('a taken port breaks the run', async () => {
  const port = Number(new URL((await coordinatorFor(game)).url).port);
  await expect(coordinatorFor(game, { port })).rejects.toThrow(`cannot listen on 127.0.0.1:${port}: the port is taken`);
});
