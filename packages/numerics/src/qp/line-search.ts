/** A ray along which a concave function rises at first. */
export interface Ray {
  /** Goes to the origin plus `step`, and returns the slope there; 0 if it is within rounding of that. */
  slopeAt(step: number): number;
  /** Makes the present point the origin. */
  advance(): void;
}

/**
 * Goes to the top of the function, given slopes of opposite signs at 0 and `width`: the Illinois method, with
 * bisection where that is slow. The origin follows the bracket, which may thus shrink far below the rounding of `width`.
 */
export function climb(ray: Ray, width: number, rising: number, falling: number): void {
  const initial = rising;
  let side = 0;
  let checkpoint = width;
  for (let trial = 1; trial < 500; trial++) {
    const slow = trial % 3 === 0 && width > checkpoint / 4;
    if (trial % 3 === 0) checkpoint = width;
    const step = width * (slow ? 0.5 : rising / (rising - falling));
    const slope = ray.slopeAt(step);
    if (!(slope > 1e-3 * initial || slope < -1e-9 * initial)) return;
    if (slope > 0) {
      ray.advance();
      width -= step;
      rising = slope;
      if (side > 0) falling /= 2;
    } else {
      width = step;
      falling = slope;
      if (side < 0) rising /= 2;
    }
    side = Math.sign(slope);
  }
  ray.slopeAt(0);
}
