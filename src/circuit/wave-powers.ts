import { type Band, describeBand } from "../design/band.ts";
import { covers } from "../design/grid.ts";
import { splitWave } from "../design/names.ts";
import { DesignError, fail, isError, quote } from "../design/problem.ts";
import type { Design } from "../design/schema.ts";
import { probePorts } from "./join-waves.ts";
import { buildNetwork } from "./network.ts";
import { createSolver } from "./solver.ts";

interface WavePowerRequest {
  /** The wave that is lit with unit power, such as "in@0". */
  input: string;
  frequency: number;
  /** The band of the analysis. Its centre is the reference frequency of parts that set none. */
  band: Band;
  /** Each is "outer/inner,port". */
  ports: readonly string[];
}

/** For each port, the power that leaves its part there and the power that enters, summed over modes. */
interface WavePowers {
  forward: Float64Array;
  backward: Float64Array;
}

/** The power on the wires at some ports, for one input and one frequency. Throws a `DesignError`. */
export function wavePowers(design: Design, { input, frequency, band, ports }: WavePowerRequest): WavePowers {
  const probes = Object.fromEntries(ports.map((port) => [port, port]));
  const { network, problems } = buildNetwork(design, band, { probes, inputs: [input] });
  if (!network) throw new DesignError(problems.filter(isError));
  if (network.inputs.length === 0) fail("unknown-wave", `The design has no input wave ${quote(input)}.`);
  for (const { band: covered, instance, setting, source } of network.limits) {
    if (covers(covered, frequency)) continue;
    const message = `${quote(instance.join("/"))} has no model at this wavelength: ${source} covers ${describeBand(covered)}.`;
    fail("out-of-band", message, { instance, setting });
  }
  const solver = createSolver(network);
  const powers = new Map<string, number>();
  solver.solve(Float64Array.of(frequency)).values.forEach(({ re, im }, k) => {
    const { port } = splitWave(network.outputs[solver.elements[k].output].name);
    powers.set(port, (powers.get(port) ?? 0) + re[0] ** 2 + im[0] ** 2);
  });
  const going = (way: 0 | 1): Float64Array =>
    Float64Array.from(ports, (port) => powers.get(probePorts(port)[way]) ?? 0);
  return { forward: going(0), backward: going(1) };
}
