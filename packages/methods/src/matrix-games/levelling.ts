/*
 * The residual is the largest of the errors, one for each pure strategy. What is left of them after many steps lies along a
 * few slow directions, and is spread like noise, so that the largest is near three times the usual one. Along all other
 * directions errors are removed, or put in, within a few steps. Putting in just those that make all errors equally large
 * cuts the residual by more than half, for which the steps alone would take half as many rounds again.
 */
import type { Sample } from '../accelerated/mixer';
import type { Errors } from './errors';
import { type EpochPlan, runEpoch } from './primal-dual';
import type { Sides } from './sides';

/** So many epochs at most, of this length. */
const EPOCHS = { most: 8, length: 12 };
/** The errors are cut off at this many times their level. */
const CEILING = 1.23;
/** The first epoch aims at errors this many times as large, up to the ceiling, so that the small ones take their share. */
const FIRST_GAIN = 3;

/**
 * Seeks a point near `from` whose residual is within `target`. Each epoch takes the errors that it is to leave off the
 * marginal costs, so that its steps remove only what goes beyond them.
 */
export async function levelOut(
  sides: Sides,
  { steps, isRough }: Pick<EpochPlan, 'steps' | 'isRough'>,
  from: { sample: Sample; errors: Errors },
  judge: (sample: Sample) => Errors,
  target: number,
): Promise<Float64Array> {
  let { sample, errors } = from;
  const ceiling = CEILING * errors.level;
  for (let epoch = 0; epoch < EPOCHS.most && errors.worst > target; epoch++) {
    const { imbalances, sizes } = errors;
    const gain = epoch ? 1 : FIRST_GAIN;
    const shift = imbalances.map((imbalance, j) => -imbalance * Math.min(gain, ceiling / sizes[j]));
    const run = await runEpoch(sides, sample, { steps, isRough, longest: EPOCHS.length, shift });
    [sample, isRough] = [run.samples.at(-1)!, run.isRough];
    errors = judge(sample);
  }
  return sample.point;
}
