import type { Complex } from "../../numerics/complex.ts";
import { POTENTIAL } from "./device.ts";
import { type Equations, SIGN } from "./equations.ts";
import type { ChargeSolver } from "./solver.ts";

/** How the number of carriers in each cell changes with the unknowns, on the Jacobian's pattern. */
function storageOf({ system, device, density, area }: Equations): Float64Array {
  const storage = new Float64Array(system.jacobian.length);
  SIGN.forEach((sign, carrier) => {
    device.unknown[carrier + 1].forEach((row, site) => {
      if (row < 0) return;
      const stored = sign * area[site] * density[carrier][site];
      storage[system.slotOf(row, device.unknown[POTENTIAL][site])] += stored;
      storage[system.slotOf(row, row)] -= stored;
    });
  });
  return storage;
}

/** In C/cm, from Poisson's balances. */
function chargeOn({ device }: ChargeSolver, terminal: number, balances: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < device.potentials; i++) if (device.terminalOf[i] === terminal) sum += balances[i];
  return device.constants.charge * sum;
}

/** Im Y/ω as ω → 0, in F/cm: the solution of (J + jωM) x = b to first order in ω. */
export function quasiStaticCapacitance(solver: ChargeSolver, terminal: number): number {
  const { system } = solver.equations;
  const steady = { re: solver.tangent(terminal) };
  const lag = { re: solver.cancel(system.times(steady, { re: storageOf(solver.equations) }).re) };
  return (
    solver.currents(system.times(lag).re)[terminal] + chargeOn(solver, terminal, system.times(steady).re)
  );
}

/** In S/cm, with the other terminals grounded to the signal. A capacitor is +jωC. */
export function admittance(solver: ChargeSolver, terminal: number, frequency: number): Complex {
  const { system } = solver.equations;
  const omega = 2 * Math.PI * frequency;
  const matrix = { re: system.jacobian, im: storageOf(solver.equations).map((value) => omega * value) };
  // Their capacitance ties floating regions to the rest.
  solver.floating.hold(false);
  system.factorise(false, matrix);
  const push = solver.push(terminal);
  const change = system.cancel(system.times({ re: push }, matrix));
  const { re, im } = system.times(
    { re: change.re.map((value, i) => value + push[i]), im: change.im },
    matrix,
  );
  solver.floating.hold(true);
  solver.refresh();
  return {
    re: solver.currents(re)[terminal] - omega * chargeOn(solver, terminal, im!),
    im: solver.currents(im)[terminal] + omega * chargeOn(solver, terminal, re),
  };
}
