import { dot } from "../least-squares.ts";
import { addScaled } from "../qr.ts";

/** normal · y ≤ bound, with a normal of unit length. */
export interface HalfSpace {
  normal: Float64Array;
  bound: number;
}

/**
 * The shortest vector inside some half-spaces, by the dual active-set method of Goldfarb and Idnani (1983).
 * Each solve carries on from where the last one ended.
 */
export class ShortestStep {
  readonly y: Float64Array;
  private readonly active: (HalfSpace & { multiplier: number })[] = [];
  /** The active normals as Q R: orthonormal vectors, and the columns of the triangle. */
  private readonly q: Float64Array[] = [];
  private readonly r: number[][] = [];

  constructor(size: number) {
    this.y = new Float64Array(size);
  }

  /** Takes more half-spaces, and forgets the earlier ones that do not hold the step back. */
  *solve(added: readonly HalfSpace[]): Generator<void> {
    const spaces = [...this.active, ...added];
    for (let steps = 4 * spaces.length; steps > 0; steps--) {
      const slack = 1e-11 * Math.sqrt(dot(this.y, this.y));
      const held = new Set(this.active.map(({ normal }) => normal));
      const excesses = spaces.map(({ normal, bound }) =>
        held.has(normal) ? 0 : dot(normal, this.y) - bound,
      );
      const worst = excesses.reduce((best, excess, i) => (excess > excesses[best] ? i : best), 0);
      if (!(excesses[worst] > slack) || !this.enter(spaces[worst])) return;
      yield;
    }
  }

  /** Moves onto the plane of a half-space, and lets go of those that no longer hold the step back. */
  private enter({ normal, bound }: HalfSpace): boolean {
    const { active, q, r, y } = this;
    for (let multiplier = 0; ;) {
      const [free, along] = [normal.slice(), q.map(() => 0)];
      // One pass of Gram and Schmidt leaves nearly parallel normals short of orthogonal.
      for (let pass = 0; pass < 2; pass++) {
        q.forEach((vector, i) => {
          const share = dot(vector, free);
          addScaled(free, vector, -share);
          along[i] += share;
        });
      }
      const rates = [...along];
      for (let j = rates.length - 1; j >= 0; j--) {
        rates[j] /= r[j][j];
        for (let i = 0; i < j; i++) rates[i] -= rates[j] * r[j][i];
      }
      const square = dot(free, free);
      let [step, leaving] = [square > 1e-24 ? (dot(normal, y) - bound) / square : Infinity, -1];
      rates.forEach((rate, i) => {
        if (rate > 0 && active[i].multiplier / rate < step)
          [step, leaving] = [active[i].multiplier / rate, i];
      });
      if (!Number.isFinite(step)) return false;
      addScaled(y, free, -step);
      rates.forEach((rate, i) => (active[i].multiplier -= step * rate));
      multiplier += step;
      if (leaving >= 0) {
        this.leave(leaving);
        continue;
      }
      active.push({ normal, bound, multiplier });
      q.push(free.map((value) => value / Math.sqrt(square)));
      r.push([...along, Math.sqrt(square)]);
      return true;
    }
  }

  /** Takes out one column, and restores the triangle by Givens rotations. */
  private leave(index: number): void {
    const { q, r } = this;
    this.active.splice(index, 1);
    r.splice(index, 1);
    for (let k = index; k < r.length; k++) {
      const length = Math.hypot(r[k][k], r[k][k + 1]);
      const [cos, sin] = [r[k][k] / length, r[k][k + 1] / length];
      for (const column of r.slice(k))
        [column[k], column[k + 1]] = [
          cos * column[k] + sin * column[k + 1],
          cos * column[k + 1] - sin * column[k],
        ];
      r[k].pop();
      const [first, second] = [q[k], q[k + 1]];
      for (let i = 0; i < first.length; i++) {
        const kept = first[i];
        first[i] = cos * kept + sin * second[i];
        second[i] = cos * second[i] - sin * kept;
      }
    }
    q.pop();
  }
}
