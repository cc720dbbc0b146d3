export interface Scale {
  /** From 0 to 1 along the axis. */
  place(value: number): number;
  /** A label is SVG markup. Ticks without one are minor. */
  ticks: { value: number; label?: string }[];
}

/** The part of the range that is left free at each end, so that no curve runs along the frame. */
const PADDING = 0.04;

/** A raised exponent by `dy`, which drawing programs read more alike than `baseline-shift`. */
function power(exponent: number): string {
  return `10<tspan dy="-5" font-size="9">${String(exponent).replace('-', '−')}</tspan>`;
}

/** A logarithmic scale that holds the values, and two labels at least. A value beyond the limits is placed at them. */
export function logScale(values: number[], least: number, most: number): Scale {
  const exponentOf = (value: number): number => Math.log10(Math.min(most, Math.max(least, value)));
  const exponents = values.length ? values.map(exponentOf) : [0];
  let [low, high] = [exponents.reduce((a, b) => Math.min(a, b)), exponents.reduce((a, b) => Math.max(a, b))];
  if (high - low < 2) [low, high] = [Math.floor(low), Math.max(Math.floor(low) + 1, Math.ceil(high))];
  const [first, span] = [low - PADDING * (high - low), (1 + 2 * PADDING) * (high - low)];
  const stride = Math.ceil(span / 9);
  const ticks: Scale['ticks'] = [];
  for (let exponent = Math.floor(first); exponent <= first + span; exponent++) {
    ticks.push({ value: 10 ** exponent, label: exponent % stride ? undefined : power(exponent) });
    for (let digit = 2; digit < 10 && stride === 1; digit++) ticks.push({ value: digit * 10 ** exponent });
  }
  const onAxis = (value: number): boolean => Math.abs(Math.log10(value) - first - span / 2) <= span / 2;
  return {
    place: (value) => (exponentOf(value) - first) / span,
    ticks: ticks.filter(({ value }) => onAxis(value) && value >= least && value <= most),
  };
}
