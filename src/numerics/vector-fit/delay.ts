import type { ComplexArray } from "../complex.ts";

/** The group delay that all but a tenth of the response's power exceeds. */
function lowGroupDelay(omega: Float64Array, { re, im }: ComplexArray): number {
  const steps: { delay: number; power: number }[] = [];
  let total = 0;
  for (let i = 1; i < omega.length; i++) {
    const x = re[i] * re[i - 1] + im[i] * im[i - 1];
    const y = im[i] * re[i - 1] - re[i] * im[i - 1];
    const step = omega[i] - omega[i - 1];
    if (step === 0) continue;
    const power = Math.hypot(x, y) * Math.abs(step);
    steps.push({ delay: -Math.atan2(y, x) / step, power });
    total += power;
  }
  let below = 0;
  const found = steps.sort((a, b) => a.delay - b.delay).find(({ power }) => (below += power) > total / 10);
  return Math.max(0, found?.delay ?? 0);
}

/** The first time at which the impulse response, through a Blackman window, reaches 1% of what it could. */
function onset(omega: Float64Array, response: ComplexArray, latest: number): number {
  const [count, span] = [omega.length, omega.at(-1)! - omega[0]];
  const step = Math.PI / Math.abs(span) / 2;
  const window = omega.map((w, i) => {
    const phase = (2 * Math.PI * (w - omega[0])) / span;
    const width = Math.abs(omega[Math.min(i + 1, count - 1)] - omega[Math.max(i - 1, 0)]);
    return width * (0.42 - 0.5 * Math.cos(phase) + 0.08 * Math.cos(2 * phase));
  });
  const [re, im] = [response.re, response.im].map((part) => part.map((value, i) => value * window[i]));
  const [cos, sin] = [Math.cos, Math.sin].map((f) => omega.map((w) => f(w * step)));
  const threshold = re.reduce((sum, value, i) => sum + Math.hypot(value, im[i]), 0) / 100;
  const steps = Math.min(latest / step, 4 * count);
  for (let k = 0; k < steps; k++) {
    let [sumRe, sumIm] = [0, 0];
    for (let i = 0; i < count; i++) {
      const x = re[i];
      sumRe += x;
      sumIm += im[i];
      re[i] = x * cos[i] - im[i] * sin[i];
      im[i] = x * sin[i] + im[i] * cos[i];
    }
    if (Math.hypot(sumRe, sumIm) >= threshold) return k * step;
  }
  return steps * step;
}

/**
 * Two guesses at the delay before a response starts. The tight one is exact for a plain line. The safe one
 * errs early, which costs a few poles, where erring late would leave something that no stable poles fit.
 */
export function guessDelay(omega: Float64Array, response: ComplexArray): { tight: number; safe: number } {
  const group = lowGroupDelay(omega, response);
  if (group === 0) return { tight: 0, safe: 0 };
  const start = onset(omega, response, group);
  // The window shows an arrival about 2.5 of these early.
  const resolution = (2 * Math.PI) / Math.abs(omega.at(-1)! - omega[0]);
  return {
    tight: group < start + 3 * resolution ? group : start + 2 * resolution,
    safe: start === 0 ? 0 : Math.min(group, start + resolution),
  };
}
