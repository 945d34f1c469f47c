import type { SData } from "../../components/s-data-table.ts";
import { elementName, freeName, waveName } from "../../design/names.ts";
import { type Problem, fail, warning } from "../../design/problem.ts";
import * as C from "../../numerics/complex.ts";
import type { ComplexArray } from "../../numerics/complex.ts";
import { solveDense } from "../../numerics/dense.ts";

export interface RfResponse {
  frequency: Float64Array;
  /** Each with its reference impedance at each frequency. */
  ports: { name: string; impedance: ComplexArray }[];
  /** Keyed "in@0->out@0", with time as exp(+jωt). Every element is there. */
  s: Record<string, ComplexArray>;
}

export const rfElement = (from: string, to: string): string =>
  elementName(waveName(from, 0), waveName(to, 0));

/** Levels stop here, so that a zero is still a number. */
const FLOOR_DB = -300;

export const decibels = (re: number, im: number): number =>
  Math.max(10 * Math.log10(re * re + im * im), FLOOR_DB);

/** Part names may hold what port names may not. */
function asPortNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const free = freeName(
      name
        .trim()
        .replace(/[,@]|->/g, ".")
        .replace(/^_|^(?=delay )|^$/, "."),
      (other) => taken.has(other),
    );
    taken.add(free);
    return free;
  });
}

const isAt = ({ re, im }: ComplexArray, resistance: number): boolean =>
  re.every((value, i) => value === resistance && im[i] === 0);

/** The same network, with each port's waves taken against a resistance. */
export function renormalised({ frequency, ports, s }: RfResponse, resistances: readonly number[]): SData {
  const n = ports.length;
  let matrix = ports.flatMap((from) => ports.map((to) => s[rfElement(from.name, to.name)]));
  if (!ports.every(({ impedance }, k) => isAt(impedance, resistances[k]))) {
    const given = matrix;
    const [incident, leaving] = [C.complexArray(n * n), C.complexArray(n * n)];
    matrix = given.map(() => C.complexArray(frequency.length));
    for (let i = 0; i < frequency.length; i++) {
      given.forEach(({ re, im }, k) => {
        const port = k % n;
        const z = C.complex(ports[port].impedance.re[i], ports[port].impedance.im[i]);
        const [a, b] = [Math.floor(k / n) === port ? C.ONE : C.ZERO, C.complex(re[i], im[i])];
        const scale = 1 / Math.sqrt(z.re * resistances[port]);
        const voltage = C.scale(C.add(C.mul(C.conj(z), a), C.mul(z, b)), scale);
        const drop = C.scale(C.sub(a, b), scale * resistances[port]);
        ({ re: incident.re[k], im: incident.im[k] } = C.add(voltage, drop));
        ({ re: leaving.re[k], im: leaving.im[k] } = C.sub(voltage, drop));
      });
      if (solveDense(incident, leaving, n, n) === -Infinity)
        fail("singular", "The network has no finite S parameters between resistive ports.");
      matrix.forEach(({ re, im }, k) => ([re[i], im[i]] = [leaving.re[k], leaving.im[k]]));
    }
  }
  const names = asPortNames(ports.map(({ name }) => name));
  return {
    ports: names.map((name) => ({ name, modes: 1 })),
    modeLabels: [],
    frequency,
    convention: "electrical",
    elements: matrix.map((values, k) => ({
      from: waveName(names[Math.floor(k / n)], 0),
      to: waveName(names[k % n], 0),
      values,
    })),
  };
}

/** For files, which state one resistance of 50 Ω for all ports. */
export function sDataOfRf(response: RfResponse): { data: SData; problems: Problem[] } {
  if (response.ports.length === 0) fail("no-ports", "The design has no RF port, so it has no S parameters.");
  const message =
    "The file's S parameters are renormalised to 50 Ω at every port, so they differ from those against the ports' own impedances.";
  return {
    data: renormalised(
      response,
      response.ports.map(() => 50),
    ),
    problems: response.ports.every(({ impedance }) => isAt(impedance, 50))
      ? []
      : [warning("renormalised", message)],
  };
}
