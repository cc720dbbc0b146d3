export interface Scale {
  /** From 0 to 1 along the axis. A value beyond the axis is put at its end. */
  place(value: number): number;
  /** A label is SVG markup. Ticks without one are minor. */
  ticks: { value: number; label?: string }[];
}

const clamped = (fraction: number): number => Math.min(1, Math.max(0, fraction));

/** A raised exponent by `dy`, which drawing programs read more alike than `baseline-shift`. */
function power(exponent: number): string {
  return `10<tspan dy="-5" font-size="9">${String(exponent).replace('-', '−')}</tspan>`;
}

/** A logarithmic scale over the whole decades that hold `low` and `high`, both positive. */
export function logScale(low: number, high: number): Scale {
  const first = Math.floor(Math.log10(low));
  const last = Math.max(first + 1, Math.ceil(Math.log10(high)));
  const stride = Math.ceil((last - first) / 7);
  const ticks: Scale['ticks'] = [];
  for (let exponent = first; exponent <= last; exponent++) {
    ticks.push({ value: 10 ** exponent, label: exponent % stride ? undefined : power(exponent) });
    if (stride > 1 || exponent === last) continue;
    for (let digit = 2; digit < 10; digit++) ticks.push({ value: digit * 10 ** exponent });
  }
  return { place: (value) => clamped((Math.log10(value) - first) / (last - first)), ticks };
}
