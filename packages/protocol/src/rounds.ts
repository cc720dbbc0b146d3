import { ANSWER_LAYOUTS, OPTIONAL_ANSWERS, QUESTION_LAYOUTS, UNANSWERED, answerFields, kept } from '@kyfan/game';
import type { Answer, Fields, Layout, Question, Sizes } from '@kyfan/game';
import { allFinite } from '@kyfan/numerics';
import { binOf, malformed, readBin } from './codec';
import type { Envelope } from './codec';
import { ProtocolError } from './errors';
import { LAST_ROUND, Template, templateLength } from './template';
import type { Lengths } from './template';

const LAYOUTS: Record<string, Layout> = { ...QUESTION_LAYOUTS, ...ANSWER_LAYOUTS };

/** The fields that are never negative, and the largest value of those that hold a code. */
const CEILINGS: Partial<Record<string, number>> = {
  rho: Infinity,
  size: Infinity,
  length: Infinity,
  terms: Infinity,
  tiltTerms: Infinity,
  penalty: Infinity,
  condition: Infinity,
  gain: Infinity,
  relativeGain: Infinity,
  asked: 1,
  cusps: 1,
  rough: 1,
  singular: 1,
  runaway: 3,
  evidence: 2,
};

export function checkNumbers(field: string, values: Float64Array): void {
  if (!allFinite(values)) {
    throw new ProtocolError('non-finite', `"${field}" holds ${values.find((value) => !Number.isFinite(value))}`);
  }
  const ceiling = CEILINGS[field];
  for (let k = 0; ceiling !== undefined && k < values.length; k++) {
    const value = values[k];
    if (value < 0 || value > ceiling || (ceiling < Infinity && !Number.isInteger(value))) {
      throw malformed(`"${field}" cannot hold ${value}`);
    }
  }
}

export function roundOf({ round }: Envelope): number {
  if (typeof round === 'number' && Number.isInteger(round) && round >= 1 && round <= LAST_ROUND) return round;
  throw malformed(`"round" must be a whole number from 1 to ${LAST_ROUND}`);
}

const QUESTION_FIELDS = Object.keys(QUESTION_LAYOUTS) as (keyof Question)[];

/** The frames of the questions that have the same kind and fields, and of their answers. */
interface Shape {
  asked: Lengths;
  answered: Lengths;
  question?: Template;
  answer?: Template;
}

/** The frames of the rounds between the coordinator and one process. Each call overwrites what the last one gave. */
export class RoundFrames {
  private readonly shapes = new Map<number, Shape>();
  /** The templates of the frames that have come in. */
  private readonly known: Template[] = [];
  private readonly vectors: Fields = {};
  /** Making a view of a vector's bytes costs more than copying a small one, so the views are kept. */
  private readonly bins = new WeakMap<Float64Array, Uint8Array>();

  constructor(private readonly sizes: Sizes) {}

  /** The message's type is the question's kind. */
  writeQuestion(round: number, question: Question): Buffer {
    const shape = this.shapeOf(question);
    return this.write((shape.question ??= new Template(question.kind, shape.asked)), round, question);
  }

  writeAnswer(round: number, question: Question, answer: Answer): Buffer {
    const shape = this.shapeOf(question);
    return this.write((shape.answer ??= new Template('answer', shape.answered)), round, answer);
  }

  /** The message in a frame that is laid out like an earlier one. Any other frame is for `decode`. */
  recognize(frame: Buffer): Envelope | undefined {
    for (const template of this.known) {
      const message = template.read(frame);
      if (message) return message;
    }
  }

  readQuestion(message: Envelope): Question {
    const kind = message.type;
    const fields = ['profile', kind === 'certify' ? 'size' : kind === 'marginal' ? 'asked' : 'rho'];
    if (kind !== 'marginal' && message.tilt != null) fields.push('tilt');
    if (kind === 'predict')
      fields.push(...['deviation', 'asked', 'cusps', 'rough'].filter((field) => message[field] != null));
    if (kind === 'predict' && (message.size ?? message.length) != null) fields.push('size', 'length');
    if (kind === 'predict' && (message.origin ?? message.penalty ?? message.condition) != null)
      fields.push('origin', 'penalty', 'condition');
    if (kind === 'certify' && (message.lower ?? message.upper) != null) fields.push('lower', 'upper');
    if (kind === 'certify' && (message.terms ?? message.tiltTerms) != null) fields.push('terms', 'tiltTerms');
    const question = this.read(message, fields, { kind }) as Question;
    const shape = this.shapeOf(question);
    if (!shape.question) this.known.push((shape.question = new Template(kind, shape.asked)));
    return question;
  }

  readAnswer(message: Envelope, question: Question): Answer {
    const shape = this.shapeOf(question);
    if (!shape.answer) this.known.push((shape.answer = new Template('answer', shape.answered)));
    if (question.kind !== 'certify' || !question.terms || OPTIONAL_ANSWERS.some((field) => message[field] != null))
      return this.read(message, answerFields(question), {}) as Answer;
    const answer: Fields = {};
    for (const field of OPTIONAL_ANSWERS)
      answer[field] = kept(this.vectors, field, this.sizes[LAYOUTS[field]]).fill(UNANSWERED);
    return this.read(message, answerFields({ ...question, terms: undefined }), answer) as Answer;
  }

  /** The bytes in a round's two frames, without making them. */
  measure(question: Question): number {
    const { asked, answered } = this.shapeOf(question);
    return templateLength(question.kind, asked) + templateLength('answer', answered);
  }

  private shapeOf(question: Question): Shape {
    let key = question.kind === 'predict' ? 1 : 0;
    for (const field of QUESTION_FIELDS) key = 2 * key + (question[field] ? 1 : 0);
    let shape = this.shapes.get(key);
    if (shape) return shape;
    const lengths = (fields: readonly string[]): Lengths =>
      fields.map((field) => [field, 8 * this.sizes[LAYOUTS[field]]]);
    const asked = lengths(QUESTION_FIELDS.filter((field) => question[field]));
    this.shapes.set(key, (shape = { asked, answered: lengths(answerFields(question)) }));
    return shape;
  }

  private bin(values: Float64Array): Uint8Array {
    let bin = this.bins.get(values);
    if (!bin) this.bins.set(values, (bin = binOf(values)));
    return bin;
  }

  private write(template: Template, round: number, source: object): Buffer {
    return template.write(round, (field) => this.bin((source as Fields)[field]!));
  }

  private read(message: Envelope, fields: readonly string[], into: object): object {
    for (const field of fields) {
      const values = kept(this.vectors, field, this.sizes[LAYOUTS[field]]);
      readBin(message[field], field, this.bin(values));
      checkNumbers(field, values);
      (into as Fields)[field] = values;
    }
    return into;
  }
}
