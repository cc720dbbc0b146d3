/** A process that times the later half of one solve's rounds, when start-up and most compiling are over. */
import { readGame } from '@kyfan/formats';
import type { Players } from '@kyfan/game';
import { resolveSettings, solveGame, type GivenSettings } from '@kyfan/methods';
import { inProcessPlayers } from '@kyfan/player';
import { launchPlayers } from '../../packages/library/src/launch';

export interface Probe {
  file: string;
  processes: number;
  inProcess?: boolean;
  settings?: GivenSettings;
}

/** Means over a round, in seconds and bytes. */
export interface RoundCost {
  /** From the question to the last answer. In-process, this is all the players' work. */
  asking: number;
  /** From that answer to the next question: the coordinator's work. */
  between: number;
  bytes: number;
  /** How many were timed. */
  rounds: number;
}

async function probe({ file, processes, inProcess, settings }: Probe): Promise<RoundCost> {
  const game = readGame(file);
  const launched = inProcess ? undefined : await launchPlayers(game, { processes });
  const players = launched ?? inProcessPlayers(game, { processes });
  const now = (): number => performance.now() / 1000;
  const marks: { asked: number; answered: number; bytes: number }[] = [];
  const timed: Players = {
    traffic: () => players.traffic(),
    async ask(question) {
      const asked = now();
      const answer = await players.ask(question);
      if (question.kind === 'predict') marks.push({ asked, answered: now(), bytes: players.traffic().bytes });
      return answer;
    },
  };
  const { status, message } = await solveGame(game.public, timed, resolveSettings(settings ?? {}), { now });
  await launched?.close();
  if (status === 'broken' || marks.length < 4) throw new Error(`too few rounds to time: ${message ?? status}`);
  const [first, ...later] = marks.slice(marks.length >> 1);
  const [last, rounds] = [later.at(-1)!, later.length];
  const asking = later.reduce((sum, { asked, answered }) => sum + answered - asked, 0) / rounds;
  const between = (last.answered - first.answered) / rounds - asking;
  return { asking, between, bytes: (last.bytes - first.bytes) / rounds, rounds };
}

void probe(JSON.parse(process.argv[2])).then((cost) => console.log(JSON.stringify(cost)));
