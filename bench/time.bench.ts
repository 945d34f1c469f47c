// The time engine beside a hand-fused loop of the same equations, in CPU time.
//
// The link is examples/ring-modulator.etalon.json: a laser with intensity noise, a PRBS driver with jitter, a
// low-pass, a ring, and a photodiode with its noise. The fused loop draws from the same random streams, and is
// checked to give the same current. Each figure is the least of several runs, and includes compiling the design.
import { readFileSync } from "node:fs";
import { parseDesign, runAnalysis } from "../src/analyses/run.ts";
import { C0 } from "../src/design/constants.ts";
import type { Design } from "../src/design/schema.ts";
import { complexArray } from "../src/numerics/complex.ts";
import { randomStream } from "../src/numerics/random.ts";
import { addTaps } from "../src/transient/delay.ts";
import { firstOrder } from "../src/transient/filters.ts";
import { Machine, type Reports } from "../src/transient/machine.ts";
import { symbolsOf } from "../src/transient/prbs.ts";
import { Program } from "../src/transient/program.ts";
import { createSimulation } from "../src/transient/simulation.ts";
import { Inlet } from "../src/transient/sources.ts";
import { cpuMilliseconds, printTable } from "./measure.ts";

const STEPS = 1e6;
const RUNS = 5;

const example = (name: string): Design =>
  parseDesign(readFileSync(new URL(`../examples/${name}.etalon.json`, import.meta.url), "utf8"));
const link = example("ring-modulator");

async function best(work: () => unknown): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) times.push(await cpuMilliseconds(work));
  return Math.min(...times);
}

function engine(design: Design, current: Float64Array): void {
  const { machine, outputs } = createSimulation(design, { signals: ["pd"] });
  const at = machine.memory.base[outputs[0].signal];
  machine.reset();
  machine.advance(current.length, (from, to, done) =>
    current.set(machine.memory.re.subarray(at + from, at + to), done),
  );
}

const LENGTH = 31.416;
const TIME_STEP = (4.18 * LENGTH) / C0;

/** One step is one round trip. It starts dark, and so joins the engine's samples once the ring has filled. */
function fused(current: Float64Array): void {
  const [f0, f] = [C0 / 1.55, C0 / 1.54994];
  const restPhase = ((2 * Math.PI * LENGTH * (2.41756 * f0 + 4.18 * (f - f0))) / C0) % (2 * Math.PI);
  const phasePerVolt = (-1e-4 * 2 * Math.PI * f0 * LENGTH) / C0;
  const [restLoss, lossPerVolt] = [1e-2, 3e-4].map((decibels) => (-decibels * LENGTH * Math.LN10) / 20);
  const [kappa, tau] = [0.27, Math.sqrt(1 - 0.27 ** 2)];
  const [drive, diode] = [60e9, 45e9].map((corner) => firstOrder(1 / (2 * Math.PI * corner), TIME_STEP));
  const fresh = (1 - diode.keep ** 2) * (Math.PI / 2) * 45e9;
  const [shot, thermal] = [2 * 1.602176634e-19 * fresh, ((4 * 1.380649e-23 * 293) / 50) * fresh];
  const flicker = Math.sqrt(1e-15 / (2 * TIME_STEP));
  const period = 1 / (50e9 * TIME_STEP);
  const [width, jitter] = [(0.3 * period) / 0.608399788681817, 0.2e-12 / TIME_STEP];
  const [light, timing, electrons] = [
    ["laser", "light"],
    ["driver", "jitter"],
    ["pd", "current"],
  ].map((labels) => randomStream(1, ...labels));
  const nextBit = symbolsOf({ order: 15, levels: 2 } as Parameters<typeof symbolsOf>[0], "driver");

  let bit = nextBit();
  let height = 0;
  let edgeStart = 0;
  let nextEdge = period;
  let [sent, v, x, y, photocurrent, level, noise] = [0, 0, 0, 0, 0, 0, 0];
  for (let n = 0; n < current.length; n++) {
    if (n >= nextEdge - period / 2) {
      height = nextBit() - bit;
      bit += height;
      edgeStart = nextEdge - width / 2 + (height === 0 ? 0 : jitter * timing.normal());
      nextEdge += period;
    }
    const u = Math.min(1, Math.max(0, (n - edgeStart) / width));
    const source = -3.5 + 3 * (bit - height + height * u * u * (3 - 2 * u));
    v = drive.keep * v + drive.now * source + drive.before * sent;
    sent = source;

    const input = Math.sqrt(4e-3 * Math.max(0, 1 + flicker * light.normal()));
    const size = Math.exp(restLoss + lossPerVolt * v);
    const cos = size * Math.cos(restPhase + phasePerVolt * v);
    const sin = size * Math.sin(restPhase + phasePerVolt * v);
    const backX = x * cos - y * sin;
    const backY = x * sin + y * cos;
    x = tau * backX;
    y = tau * backY + kappa * input;
    const outX = tau * input - kappa * backY;
    const outY = kappa * backX;

    const now = 0.9 * (outX * outX + outY * outY);
    level = diode.keep * level + diode.now * now + diode.before * photocurrent;
    photocurrent = now;
    noise = diode.keep * noise + Math.sqrt(shot * now + thermal) * electrons.normal();
    current[n] = level + noise;
  }
}

const eyeOf = (symbols: number): Promise<unknown> =>
  runAnalysis({ ...link, analyses: { eye: { type: "eye", symbols } } });
const symbols = Math.round(STEPS * TIME_STEP * 50e9);

// This comes first, as the peak never falls. The first run warms the engine up.
await eyeOf(symbols);
const memoryRows: string[][] = [];
for (const count of [symbols, 20 * symbols]) {
  const before = process.resourceUsage().maxRSS;
  await eyeOf(count);
  memoryRows.push([String(count), ((process.resourceUsage().maxRSS - before) / 1024).toFixed(1)]);
}
printTable(["Symbols in the eye", "Growth of the peak memory (MB)"], memoryRows);

const [ours, theirs] = [new Float64Array(STEPS), new Float64Array(STEPS)];
const fusedTime = await best(() => fused(theirs));
const engineTime = await best(() => engine(link, ours));
const gap = ours.reduce((most, value, n) => (n < 2000 ? 0 : Math.max(most, Math.abs(value - theirs[n]))), 0);
if (!(gap < 1e-9)) throw new Error(`The fused loop and the engine differ by ${gap} A.`);

const rows = [
  ["hand-fused loop", fusedTime],
  ["engine", engineTime],
  ["engine, with the eye and its metrics", await best(() => eyeOf(symbols))],
] as const;
printTable(
  ["Ring-modulator link, a million steps", "CPU (ms)", "÷ fused"],
  rows.map(([name, time]) => [name, time.toFixed(0), (time / fusedTime).toFixed(2)]),
);

const pam4 = example("mzm-pam4");
printTable(
  ["Run", "CPU (ms)"],
  [
    ["ring-modulator's eye, as a slider reruns it", (await best(() => runAnalysis(link))).toFixed(1)],
    ["mzm-pam4's eye", (await best(() => runAnalysis(pam4))).toFixed(1)],
    ["mzm-pam4, a million steps", (await best(() => engine(pam4, ours))).toFixed(0)],
  ],
);

const FILTERED = 2 ** 16;
const random = randomStream(1, "taps");
const noisy = (length: number): ReturnType<typeof complexArray> => ({
  re: new Float64Array(length).map(() => random.normal()),
  im: new Float64Array(length).map(() => random.normal()),
});
const samples = noisy(FILTERED);

function convolved(taps: ReturnType<typeof noisy>): void {
  const program = new Program();
  const inlet = new Inlet(program.signal(-1));
  program.units.push(inlet);
  const machine = new Machine(program, [addTaps(program, -1, inlet.writes[0], 0, taps)], {} as Reports);
  machine.reset();
  inlet.feed(samples);
  machine.advance(FILTERED, () => undefined);
}

function direct({ re, im }: ReturnType<typeof noisy>, out = complexArray(FILTERED)): void {
  for (let n = re.length; n < re.length + FILTERED / 16; n++) {
    let x = 0;
    let y = 0;
    for (let k = 0; k < re.length; k++) {
      x += re[k] * samples.re[n - k] - im[k] * samples.im[n - k];
      y += re[k] * samples.im[n - k] + im[k] * samples.re[n - k];
    }
    out.re[n] = x;
    out.im[n] = y;
  }
}

const filterRows: string[][] = [];
for (const length of [256, 1024, 4096, 16384]) {
  const taps = noisy(length);
  const times = [await best(() => convolved(taps)), 16 * (await best(() => direct(taps)))].map(
    (time) => (1e6 * time) / FILTERED,
  );
  filterRows.push([
    String(length),
    ...times.map((time) => time.toFixed(0)),
    (times[1] / times[0]).toFixed(1),
  ]);
}
printTable(["Complex taps", "Engine (ns a step)", "Direct sum (ns a step)", "Gain"], filterRows);
