import * as C from "../../numerics/complex.ts";
import type { RationalModel } from "../../numerics/vector-fit/types.ts";
import type { Coefficient } from "./types.ts";

/** The part of a stamp that states need, for any way of naming unknowns. */
export interface Equations<U> {
  add(row: U, column: U, constant: Coefficient, slope?: Coefficient): void;
  delayed(row: U, column: U, gain: Coefficient, delay: number): void;
  newUnknown(): U;
}

/** Adds gain · H(s) · `input` to each output's row, where H is an element of the model. They share the states. */
export function addStates<U>(
  equations: Equations<U>,
  model: RationalModel,
  input: U,
  outputs: readonly { row: U; element: number; gain: number }[],
): void {
  const shift = C.complex(0, 2 * Math.PI * model.centre);
  const sums = outputs.map(({ row, element, gain }) => {
    const { residues, constant, slope, delay } = model.elements[element];
    const sum = delay === 0 ? row : equations.newUnknown();
    if (delay !== 0) {
      equations.add(sum, sum, -1);
      equations.delayed(row, sum, C.polar(1, shift.im * delay), delay);
    }
    equations.add(sum, input, C.scale(constant, gain), slope * gain);
    return { sum, residues, gain };
  });
  model.poles.forEach((pole, n) => {
    const pair = model.real && pole.im !== 0;
    if (pair && pole.im < 0) return;
    // Each state is |p|/(s − p) times the input, which keeps it near the input's size.
    const size = C.abs(pole) || 1;
    const decay = C.scale(pair ? C.complex(pole.re) : C.add(pole, shift), -1 / size);
    const state = equations.newUnknown();
    equations.add(state, state, decay, 1 / size);
    equations.add(state, input, -1);
    for (const { sum, residues, gain } of sums)
      equations.add(sum, state, C.scale(pair ? C.complex(2 * residues[n].re) : residues[n], gain / size));
    if (!pair) return;
    const imaginary = equations.newUnknown();
    equations.add(imaginary, imaginary, decay, 1 / size);
    equations.add(imaginary, state, -pole.im / size);
    equations.add(state, imaginary, pole.im / size);
    for (const { sum, residues, gain } of sums)
      equations.add(sum, imaginary, (-2 * gain * residues[n].im) / size);
  });
}
