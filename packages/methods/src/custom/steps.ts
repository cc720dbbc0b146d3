import { Cancelled } from '@kyfan/numerics';
import { PricesCoupling } from '../coupling/prices';
import type { Context } from '../method';
import { Prediction, type Coupling } from '../rounds/prediction';
import { Singular, Stop } from '../stopping/stop';
import type { Answers, GameView } from './interface';
import { describeError } from './describe-error';
import { Points } from './points';

/** What an iteration is taken under. `rho` is the penalty of further rounds, as a multiple of the metric. */
export interface Conditions extends Pick<GameView, 'iteration' | 'metric' | 'fixedStep'> {
  rho: number;
}

/**
 * Runs code that is written on the public interface. That code gets copies only, and never holds a `Stop`, so it can
 * neither change what the stopping test reads nor choose a status.
 */
export class Steps {
  /** The last step given to `descend`, for those who watch. */
  lastStep = 0;
  private readonly name: string;
  private readonly points: Points;
  private readonly players: GameView['players'];
  private readonly coupling: Coupling;
  private trial?: Prediction;
  /** The fault behind each error that the method was shown. */
  private readonly faults = new WeakMap<object, unknown>();

  /** Without `predicts`, a question takes one round under either coupling. */
  constructor(
    private readonly context: Context,
    private readonly predicts: boolean,
  ) {
    const { workspace, rounds, coupling } = context;
    this.name = context.settings.method;
    this.points = new Points(context);
    this.coupling = predicts || coupling.priced ? coupling : new PricesCoupling(workspace, rounds);
    this.players = Object.freeze(
      workspace.game.players.map(({ name, offset, lower }) => Object.freeze({ name, offset, size: lower.length })),
    );
  }

  /** Runs code that asks no one. */
  begin<T>(prediction: Prediction, conditions: Conditions, code: (here: Answers, game: Omit<GameView, 'ask'>) => T): T {
    try {
      return code(this.points.answersOf(prediction), this.view(conditions));
    } catch (error) {
      throw this.faultOf(error, 'at its start');
    }
  }

  /** Runs one iteration, and gives the driver's next point. Its rounds go one by one, and none outlasts it. */
  async take(
    prediction: Prediction,
    conditions: Conditions,
    code: (here: Answers, game: GameView) => unknown,
  ): Promise<Float64Array> {
    const { points } = this;
    let queue: Promise<unknown> = Promise.resolve();
    let isOpen = true;
    let ending: { fault: unknown } | undefined;
    let abandon: () => void;
    const abandoned = new Promise<void>((resolve) => (abandon = resolve));

    const ask: GameView['ask'] = (given, rho = conditions.rho) => {
      const point = this.vector(given, 'asked about');
      if (!(rho > 0 && rho < Infinity)) throw new RangeError(`the penalty of a question must be positive, not ${rho}`);
      const answers = new Promise<Answers>((resolve, reject) => {
        queue = queue.then(async () => {
          try {
            if (isOpen) resolve(await this.round(point, prediction, conditions.metric, rho));
          } catch (fault) {
            if (fault instanceof Singular) return reject(this.standIn(fault));
            [ending, isOpen] = [{ fault }, false];
            abandon();
          }
        });
      });
      // A question that the method forgets to await must not end the process.
      answers.catch(() => {});
      return answers;
    };

    let next: Float64Array;
    try {
      const returned = code(points.answersOf(prediction), { ...this.view(conditions), ask });
      next = this.vector(await Promise.race([returned, abandoned]), 'returned');
    } catch (error) {
      throw ending ? ending.fault : this.faultOf(error, `in iteration ${conditions.iteration + 1}`);
    } finally {
      isOpen = false;
      await queue;
    }
    if (ending) throw ending.fault;
    points.project(next, conditions.metric, prediction.yPlus);
    return points.withPrices(next, prediction, conditions.metric, this.predicts);
  }

  private view({ iteration, metric, fixedStep }: Conditions): Omit<GameView, 'ask'> {
    const { points, players } = this;
    const project = (given: ArrayLike<number>, verb: string): Float64Array => {
      const point = this.vector(given, verb);
      return this.shielded(() => points.project(point, metric));
    };
    return {
      iteration,
      dimension: this.context.workspace.dimension,
      players,
      metric: metric.slice(0, points.extent),
      fixedStep,
      project: (point) => project(point, 'projected'),
      descend: (from, direction, step) => {
        const [point, along] = [this.vector(from, 'stepped from'), this.vector(direction, 'stepped along')];
        if (typeof step !== 'number') throw new TypeError(`a step must be a number, not ${typeof step}`);
        for (let j = 0; j < point.length; j++) point[j] -= (step * along[j]) / metric[j];
        this.lastStep = step;
        return project(point, 'stepped to');
      },
    };
  }

  private async round(point: Float64Array, here: Prediction, metric: Float64Array, rho: number): Promise<Answers> {
    const { workspace } = this.context;
    const trial = (this.trial ??= new Prediction(workspace));
    trial.point.set(here.point);
    trial.point.set(this.points.project(point, metric));
    trial.assume(here.scalings, here.curved);
    await this.coupling.predict(trial, {
      rho: metric.map((entry, j) => (j < workspace.dimension ? rho * entry : entry)),
    });
    return this.points.answersOf(trial);
  }

  private vector(given: unknown, verb: string): Float64Array {
    return this.shielded(() => this.points.copyOf(given, `The method ${this.name} ${verb}`));
  }

  private shielded<T>(work: () => T): T {
    try {
      return work();
    } catch (fault) {
      throw this.standIn(fault);
    }
  }

  private standIn(fault: unknown): Error {
    const error = new Error((fault as Error).message);
    this.faults.set(error, fault);
    return error;
  }

  private faultOf(error: unknown, when: string): unknown {
    if (error instanceof Cancelled) return error;
    if (this.faults.has(error as object)) return this.faults.get(error as object);
    return new Stop('method-error', `The method ${this.name} failed ${when}: ${describeError(error)}.`);
  }
}
