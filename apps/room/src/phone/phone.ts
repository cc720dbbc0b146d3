import { InputError, sizesOf } from '@kyfan/game';
import { RoundFrames, roundOf, type Envelope } from '@kyfan/protocol';
import { handoutCodec, type Handout, type State, type ToPhone } from '../messages';
import { curveOf, type Curve } from './curve';
import { Deviations } from './deviations';
import { Link } from './link';
import { ownCost, type Edits, type OwnCost } from './own-cost';
import { objectionTo } from './vetting';

/** What a page keeps, so that a reload gets the same seat back with the same cost. */
export interface Memory {
  ticket?: string;
  name: string;
  edits: Edits;
}

export type Command =
  /** Only once it has been seated. */
  | { type: 'edit'; edits: Edits }
  | { type: 'name'; name: string }
  /** Chooses the coordinate that the curve is drawn over. */
  | { type: 'focus'; coordinate: number };

export type Report =
  | { type: 'seated'; ticket: string; handout: Handout; edits: Edits }
  | { type: 'edited'; edits: Edits; error?: string }
  | { type: 'state'; state: State; strategy?: number[]; curve?: Curve }
  | { type: 'offline'; reason?: string };

const vectorOf = (bin: Uint8Array): Float64Array => new Float64Array(new Uint8Array(bin).buffer);

/** A participant's player: it holds the seat, keeps the cost and answers the rounds. It needs no page, nor a browser. */
export class Phone {
  private readonly link: Link;
  private handout?: Handout;
  private frames?: RoundFrames;
  /** The cost with the latest edits, and the one that the running solve began with. */
  private newest?: OwnCost;
  private playing?: OwnCost;
  private state?: State;
  /** The curve's. At first it is the strategy's largest. */
  private coordinate?: number;
  /** Whether the room has been asked for a solve that has not begun yet. */
  private hasAsked = false;
  /** Messages and commands are dealt with in turn, though some must wait for a fetch. */
  private queue = Promise.resolve();

  constructor(
    private readonly address: URL,
    private readonly memory: Memory,
    private readonly report: (report: Report) => void,
    Socket: typeof WebSocket,
  ) {
    const listener = {
      onOpen: () => this.link.send({ type: 'join', ticket: memory.ticket, name: memory.name }),
      onMessage: (message: Envelope) => this.inTurn(() => this.hear(message)),
      onEnd: (reason?: string) => report({ type: 'offline', reason }),
    };
    this.link = new Link(address.href.replace('http', 'ws'), listener, Socket);
  }

  obey(command: Command): void {
    this.inTurn(() => {
      if (command.type === 'edit') return this.edit(command.edits);
      if (command.type === 'name') return this.link.send({ type: 'name', name: (this.memory.name = command.name) });
      this.coordinate = command.coordinate;
      this.show();
    });
  }

  leave(): void {
    this.link.close();
  }

  private inTurn(work: () => void | Promise<void>): void {
    this.queue = this.queue.then(work).catch(() => this.link.reconnect());
  }

  private async hear(envelope: Envelope): Promise<void> {
    if (envelope.type === 'predict' || envelope.type === 'certify') {
      const question = this.frames!.readQuestion(envelope);
      return this.link.send(
        this.frames!.writeAnswer(roundOf(envelope), question, this.playing!.agents.answer(question)),
      );
    }
    const message = envelope as ToPhone;
    if (message.type === 'alive') return;
    if (message.type === 'seated') [this.memory.ticket, this.hasAsked] = [message.ticket, false];
    if (message.type === 'seated' || message.revision > this.handout!.revision) await this.fetchSeat();
    if (message.type === 'seated') this.askForSolve();
    else if (message.type === 'state') {
      // A state may be overtaken by the next revision of the game, and a state of that is then on its way.
      if (message.revision === this.handout!.revision) this.state = message;
      this.show();
    } else {
      [this.playing, this.hasAsked] = [this.newest, false];
      this.link.send({ type: 'ready', round: message.round });
    }
  }

  private async fetchSeat(): Promise<void> {
    const { ticket, edits } = this.memory;
    const response = await fetch(new URL(`seat${this.address.search}&ticket=${ticket}`, this.address));
    if (!response.ok) throw new Error(await response.text());
    const handout: Handout = handoutCodec.unpack(new Uint8Array(await response.arrayBuffer()));
    [this.handout, this.frames, this.state] = [handout, new RoundFrames(sizesOf([handout.player])), undefined];
    const error = this.take(edits);
    if (error !== undefined) this.take({ parameters: {} });
    this.report({ type: 'seated', ticket: ticket!, handout, edits: this.memory.edits });
    if (error !== undefined) this.report({ type: 'edited', edits, error });
  }

  private edit(edits: Edits): void {
    const error = this.take(edits);
    this.report({ type: 'edited', edits, error });
    if (error === undefined) this.askForSolve();
  }

  /** Makes the edits the newest cost, or says what is wrong with them. */
  private take(edits: Edits): string | undefined {
    try {
      const cost = ownCost(this.handout!, edits);
      const objection = this.objectionTo(cost);
      // A cost may bend the wrong way where shared constraints keep it from going, as the game file's then does too.
      if (objection && !this.objectionTo(ownCost(this.handout!, { parameters: {} }))) return objection;
      [this.newest, this.memory.edits] = [cost, edits];
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  private objectionTo(cost?: OwnCost): string | undefined {
    return cost && this.state?.profile && objectionTo(new Deviations(cost.seat, vectorOf(this.state.profile)));
  }

  private askForSolve(): void {
    if (!this.newest || this.hasAsked) return;
    this.hasAsked = true;
    this.link.send({ type: 'changed' });
  }

  private show(): void {
    const { state, newest } = this;
    if (!state) return;
    const cost =
      state.presence === 'playing' && this.playing?.seat.player === newest?.seat.player ? this.playing : newest;
    if (!state.profile || !cost) return this.report({ type: 'state', state });
    const deviations = new Deviations(cost.seat, vectorOf(state.profile));
    const sizes = deviations.x.map(Math.abs);
    this.coordinate ??= sizes.indexOf(Math.max(...sizes));
    const curve = curveOf(deviations, vectorOf(state.tilt!), Math.min(this.coordinate, sizes.length - 1));
    this.report({ type: 'state', state, strategy: [...deviations.x], curve });
  }
}
