// A port mode in time: the current that launches it, and the reading of its two waves.
import * as C from "../../numerics/complex.ts";
import type { Complex, ComplexArray } from "../../numerics/complex.ts";
import { dot } from "../../numerics/sparse/vector.ts";
import { type PortMode, lagrangeWeights, modeFrequencies } from "./port-modes.ts";
import type { PortPlane } from "./ports.ts";
import { edgesOf } from "./section.ts";
import type { YeeGrid } from "./yee.ts";

const moved = (node: number[], axis: number, to: number): number[] =>
  node.map((at, a) => (a === axis ? to : at));

/**
 * A sheet of current with the shape of the mode's h × w. It launches the mode both ways, and the absorbing
 * layer takes the half that goes outward. The shape's slope in frequency rides on the envelope's derivative.
 */
export class ModeSource {
  private readonly offsets: Int32Array;
  private readonly shape: Float64Array;
  private readonly slope: Float64Array;

  constructor(
    private readonly grid: YeeGrid,
    { site, profiles }: PortMode,
  ) {
    const { plane } = grid.model.sites[site];
    const edges = edgesOf(plane).map((edge) => ({
      ...edge,
      node: moved(edge.node, plane.axis, plane.source),
    }));
    const frequencies = modeFrequencies(grid.model.timing);
    const middle = frequencies.length >> 1;
    const [below, centre, above] = [-1, 0, 1].map((side) => profiles[middle + side].g.re);
    const apart = frequencies[middle + 1] - frequencies[middle - 1];
    const inverses = Float64Array.from(edges, ({ component, node }) => grid.inverseAt(component, node));
    this.offsets = Int32Array.from(edges, ({ component, node }) => grid.offset(component, node));
    this.shape = inverses.map((inverse, i) => inverse * centre[i]);
    this.slope = inverses.map((inverse, i) => (inverse * (above[i] - below[i])) / apart);
  }

  /** Both terms are odd about the peak, so no charge is left behind. */
  drive(time: number): void {
    const { offsets, shape, slope, grid } = this;
    const { centre, width, duration } = grid.model.timing;
    const late = time - duration / 2;
    const envelope = Math.exp(-0.5 * (late / width) ** 2);
    const main = envelope * Math.sin(centre * late);
    const tilt = (envelope * late * Math.cos(centre * late)) / width ** 2;
    const { values } = grid;
    for (let i = 0; i < offsets.length; i++) values[offsets[i]] += main * shape[i] + tilt * slope[i];
  }
}

/** At the port itself, for each frequency. */
interface PortWaves {
  incoming: ComplexArray;
  outgoing: ComplexArray;
}

/** Projects the field on the mode at each of its few frequencies, so that a spectrum of any length costs little. */
export class ModeMonitor {
  private readonly plane: PortPlane;
  private readonly electric: Int32Array;
  /** Of H before and behind the monitor, and the sign that makes its mean h × w. */
  private readonly magnetic: Int32Array[];
  private readonly signs: Float64Array;
  private readonly fields: Float64Array[];
  private readonly readings: { time: number; e: Complex[]; g: Complex[] }[] = [];

  constructor(
    private readonly grid: YeeGrid,
    private readonly mode: PortMode,
  ) {
    this.plane = grid.model.sites[mode.site].plane;
    const { axis, monitor } = this.plane;
    const edges = edgesOf(this.plane);
    this.electric = Int32Array.from(edges, ({ component, node }) => grid.offset(component, node));
    this.magnetic = [monitor - 1, monitor].map((line) =>
      Int32Array.from(edges, ({ component, node }) =>
        grid.offset(6 - axis - component, moved(node, axis, line)),
      ),
    );
    this.signs = Float64Array.from(edges, ({ component }) => (component === (axis + 1) % 3 ? 0.5 : -0.5));
    this.fields = [0, 1].map(() => new Float64Array(edges.length));
  }

  record(time: number): void {
    const { electric, signs } = this;
    const { values } = this.grid;
    const [[before, behind], [e, g]] = [this.magnetic, this.fields];
    for (let i = 0; i < e.length; i++) {
      e[i] = values[electric[i]];
      g[i] = signs[i] * (values[before[i]] + values[behind[i]]);
    }
    this.readings.push({
      time,
      e: this.mode.profiles.map(({ eReader }) => dot(eReader, { re: e })),
      g: this.mode.profiles.map(({ gReader }) => dot(gReader, { re: g })),
    });
  }

  wavesAt(frequencies: readonly number[]): PortWaves {
    const { mode, plane } = this;
    const { timing } = this.grid.model;
    const nodes = modeFrequencies(timing);
    const [incoming, outgoing] = [0, 1].map(() => C.complexArray(frequencies.length));
    frequencies.forEach((frequency, f) => {
      const weights = lagrangeWeights(nodes, frequency);
      const blend = (values: Complex[]): Complex =>
        values.reduce((sum, value, i) => C.add(sum, C.scale(value, weights[i])), C.ZERO);
      let [sum, difference] = [C.ZERO, C.ZERO];
      for (const { time, e, g } of this.readings) {
        const turn = C.polar(0.5, frequency * time);
        sum = C.add(sum, C.mul(turn, blend(e)));
        difference = C.add(difference, C.mul(turn, blend(g)));
      }
      difference = C.mul(difference, C.polar(1, (-frequency * timing.step) / 2));
      // A TE wave keeps the sign of its Hz when it turns round, and so loses that of its transverse E. A
      // quarter turn of each TM wave then keeps S symmetric between the two kinds.
      const [forward, backward] = mode.isTE
        ? [C.add(sum, difference), C.sub(difference, sum)]
        : [C.add(sum, difference), C.sub(sum, difference)].map((wave) => C.div(wave, C.I));
      const [toward, away] = plane.outward > 0 ? [backward, forward] : [forward, backward];
      const travel = C.exp(C.mul(blend(mode.profiles.map(({ beta }) => beta)), C.complex(0, plane.distance)));
      ({ re: incoming.re[f], im: incoming.im[f] } = C.mul(toward, travel));
      ({ re: outgoing.re[f], im: outgoing.im[f] } = C.div(away, travel));
    });
    return { incoming, outgoing };
  }
}
