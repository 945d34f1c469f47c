import type { Band } from "../../design/band.ts";
import { type Complex, complex } from "../../numerics/complex.ts";
import type { Component, Settings } from "../types.ts";

export const GROUND = "";

/**
 * An unknown of the nodal equations, and the equation that goes with it. A port's name is the voltage of its
 * net, whose equation sums the currents that leave the net into parts. A name that starts with "_" is a
 * branch current or another unknown of the part's own. Any other name is a node inside the part.
 */
export type Unknown = string;

/** One unknown, or the difference of two. As a row, a current that leaves the first node and enters the second. */
export type Across = Unknown | readonly [Unknown, Unknown];

export type Coefficient = number | Complex;

export const complexOf = (value: Coefficient): Complex =>
  typeof value === "number" ? complex(value) : value;

/**
 * Receives a part's share of the modified nodal equations, with s = j2πf. Terms given twice add up. When a
 * setting depends on frequency the part is stamped at each one, and must make the same calls every time.
 */
export interface Stamp {
  /** Adds (constant + s·slope) × `column` to the equation `row`. */
  add(row: Across, column: Across, constant: Coefficient, slope?: Coefficient): void;
  /** Adds gain · exp(−s·delay) × `column` to the equation `row`. */
  delayed(row: Across, column: Across, gain: Coefficient, delay: number): void;
  /** The admittance G + sC between two nodes. */
  admittance(a: Unknown, b: Unknown, conductance: Coefficient, capacitance?: Coefficient): void;
  /** The impedance R + sL, which may be zero. Its current, from `a` to `b`, is the unknown `branch`. */
  impedance(branch: Unknown, a: Unknown, b: Unknown, resistance: Coefficient, inductance?: Coefficient): void;
  /** Joins a port's net to ground. */
  ground(port: string): void;
  /** An input in V behind a resistance, which may be zero. The current into `plus` is the unknown "_" + name. */
  voltageSource(name: string, plus: Unknown, minus: Unknown, resistance: Coefficient): void;
  /** An input in A, which the part takes from the node `from` and drives into the node `into`. */
  currentSource(name: string, from: Unknown, into: Unknown): void;
  /**
   * In S parameters, the input `source` is `gain` times the value across a pair, where otherwise it is zero. It is
   * for a part that drives that input itself in time. Call it after the source. Settings that `gain` reads are at
   * its frequency, and do not make the stamp itself depend on frequency.
   */
  follow(source: string, across: Across, gain: (frequency: number) => Complex): void;
  /** An output: the voltage between two nodes, or a branch current. */
  sense(name: string, across: Across): void;
  /** A port at which S parameters are taken. It loads the network with its impedance, in time too. */
  port(signal: Unknown, reference: Unknown, impedance: Coefficient): void;
  /** The stamp holds only in this band. `source` names what sets it, such as "its fit". */
  limitBand(band: Band, source: string): void;
  /** `message` continues a sentence that starts with the part's name. */
  warn(code: string, message: string, setting?: string): void;
  /** Stops with an error, worded as for `warn`. */
  refuse(message: string, setting?: string): never;
}

/** A component with electrical ports. One stamp serves S parameters and time. */
export interface ElectricalComponent extends Component {
  stamp(settings: Settings, stamp: Stamp): void;
}

export const hasStamp = (component: Component): component is ElectricalComponent => "stamp" in component;
