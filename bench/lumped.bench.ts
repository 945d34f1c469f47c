// The nodal solver beside ngspice, on ladders of series inductors and shunt capacitors between 50 Ω ends.
// Times are CPU time, the best of three, and include building the equations. ngspice's is that of its process
// up to the end of the analysis, start-up included. It solves one excitation where Etalon solves both ports,
// and in time it is held to the same step.
import { type Row, respond, scatteringOf, steppersOf } from "../src/circuit/nodal/netlist.fixture.ts";
import { hasNgspice, ngspiceSeconds } from "../src/circuit/nodal/ngspice.fixture.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const POINTS = 2001;

function ladder(sections: number): { rows: Row[]; spice: string[] } {
  const net = (i: number): string => (i === 0 ? "a" : i === sections ? "b" : `n${i}`);
  const each = [...Array(sections).keys()];
  return {
    rows: each.flatMap((i): Row[] => [
      [`l${i}`, "inductor", `${net(i)} ${net(i + 1)}`, { inductance: 1e-10 }],
      [`c${i}`, "capacitor", `${net(i + 1)} 0`, { capacitance: 4e-14 }],
    ]),
    spice: ["Vs s 0 AC 1 SIN(0 1 10G)", "Rs s a 50", "Rl b 0 50", ".save v(b)"].concat(
      each.flatMap((i) => [`L${i} ${net(i)} ${net(i + 1)} 100p`, `C${i} ${net(i + 1)} 0 40f`]),
    ),
  };
}

async function compare(
  name: string,
  ours: () => unknown,
  spice: string[],
  command: string,
): Promise<string[]> {
  const times: number[] = [];
  for (let k = 0; k < 3; k++) times.push(await cpuMilliseconds(ours));
  const best = Math.min(...times);
  if (!hasNgspice()) return [name, best.toFixed(0), "not installed", ""];
  const peer = 1e3 * Math.min(...times.map(() => ngspiceSeconds(spice, command)));
  return [name, best.toFixed(0), peer.toFixed(0), (peer / best).toFixed(2)];
}

const table: string[][] = [];
for (const [sections, steps] of [
  [2, 200_000],
  [20, 50_000],
  [200, 10_000],
]) {
  const { rows, spice } = ladder(sections);
  const sweep = (): void => {
    const network = scatteringOf([["p1", "rf_port", "a"], ["p2", "rf_port", "b"], ...rows]);
    for (let i = 0; i < POINTS; i++) network.at((50e9 * i) / (POINTS - 1));
  };
  const step = (): unknown => {
    const [stepper] = steppersOf(
      [["v", "test_voltage", "a 0"], ["r", "resistor", "b 0"], ...rows],
      1e-12,
      "b",
    );
    return respond(stepper, steps, (n) => Math.sin(0.02 * Math.PI * n));
  };
  table.push(
    await compare(`${sections} sections, ${POINTS} frequencies`, sweep, spice, `ac lin ${POINTS} 0 50G`),
  );
  table.push(await compare(`${sections} sections, ${steps} steps`, step, spice, `tran 1p ${steps}p 0 1p`));
}
printTable(["Ladder", "Etalon (ms)", "ngspice (ms)", "ngspice / Etalon"], table);
