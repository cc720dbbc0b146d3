import { ANSWER_LAYOUTS, QUESTION_LAYOUTS, answerFields, kept } from '@kyfan/game';
import type { Answer, Fields, Layout, Question, Sizes } from '@kyfan/game';
import { binOf, encode, malformed, readBin } from './codec';
import type { Envelope } from './codec';
import { ProtocolError } from './errors';

const LAYOUTS: Record<string, Layout> = { ...QUESTION_LAYOUTS, ...ANSWER_LAYOUTS };

/** The fields that are never negative, and the largest value of those that hold a code. */
const CEILINGS: Partial<Record<string, number>> = {
  rho: Infinity,
  size: Infinity,
  length: Infinity,
  gain: Infinity,
  singular: 1,
  runaway: 1,
  evidence: 2,
};

export function checkNumbers(field: string, values: Float64Array): void {
  const ceiling = CEILINGS[field];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (!Number.isFinite(value)) throw new ProtocolError('non-finite', `"${field}" holds ${value}`);
    if (ceiling === undefined) continue;
    if (value < 0 || value > ceiling || (ceiling < Infinity && !Number.isInteger(value))) {
      throw malformed(`"${field}" cannot hold ${value}`);
    }
  }
}

export function roundOf({ round }: Envelope): number {
  if (!Number.isSafeInteger(round) || (round as number) < 1) throw malformed('"round" must be a whole number from 1');
  return round as number;
}

function questionFields(question: Question): string[] {
  return Object.keys(QUESTION_LAYOUTS).filter((field) => question[field as keyof Question]);
}

function stringSize(text: string): number {
  return 1 + text.length;
}

/** The frames of the rounds between the coordinator and one process. What it reads is overwritten by the next read. */
export class RoundFrames {
  private readonly vectors: Fields = {};
  /** Making a view of a vector's bytes costs more than copying a small one, so the views are kept. */
  private readonly bins = new WeakMap<Float64Array, Uint8Array>();

  constructor(private readonly sizes: Sizes) {}

  /** The message's type is the question's kind. */
  writeQuestion(round: number, question: Question): Buffer {
    return this.write(question.kind, round, question, questionFields(question));
  }

  writeAnswer(round: number, question: Question, answer: Answer): Buffer {
    return this.write('answer', round, answer, answerFields(question));
  }

  readQuestion(message: Envelope): Question {
    const kind = message.type;
    const fields = kind === 'certify' ? ['profile', 'size'] : ['profile', 'rho'];
    if (message.tilt != null) fields.push('tilt');
    if (kind === 'predict' && message.deviation != null) fields.push('deviation');
    if (kind === 'predict' && (message.size ?? message.length) != null) fields.push('size', 'length');
    return this.read(message, fields, { kind }) as Question;
  }

  readAnswer(message: Envelope, question: Question): Answer {
    return this.read(message, answerFields(question), {}) as Answer;
  }

  /** The bytes in a round's two frames, without making them. */
  measure(round: number, question: Question): number {
    const asked = this.length(question.kind, round, questionFields(question));
    return asked + this.length('answer', round, answerFields(question));
  }

  private bin(values: Float64Array): Uint8Array {
    let bin = this.bins.get(values);
    if (!bin) this.bins.set(values, (bin = binOf(values)));
    return bin;
  }

  private write(type: string, round: number, source: object, fields: string[]): Buffer {
    const message: Envelope = { type, round };
    for (const field of fields) message[field] = this.bin((source as Fields)[field]!);
    return encode(message);
  }

  private read(message: Envelope, fields: string[], into: object): object {
    for (const field of fields) {
      const values = kept(this.vectors, field, this.sizes[LAYOUTS[field]]);
      readBin(message[field], field, this.bin(values));
      checkNumbers(field, values);
      (into as Fields)[field] = values;
    }
    return into;
  }

  private length(type: string, round: number, fields: string[]): number {
    const roundSize = round < 2 ** 7 ? 1 : round < 2 ** 8 ? 2 : round < 2 ** 16 ? 3 : 5;
    let total = 3 + stringSize('type') + stringSize(type) + stringSize('round') + roundSize;
    for (const field of fields) {
      const bytes = 8 * this.sizes[LAYOUTS[field]];
      total += stringSize(field) + (bytes < 2 ** 8 ? 2 : bytes < 2 ** 16 ? 3 : 5) + bytes;
    }
    return total;
  }
}
