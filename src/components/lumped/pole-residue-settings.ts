import { ExpressionError } from "../../design/expression/parse.ts";
import { formatComplex } from "../../design/format-number.ts";
import { elementName, splitElement } from "../../design/names.ts";
import { quote } from "../../design/problem.ts";
import type { RawSettings } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import type { RationalModel } from "../../numerics/vector-fit/types.ts";
import type { Settings } from "../types.ts";

const MOST_POLES = 400;
export const delaySetting = (element: string): string => `delay ${element}`;

/** One S element of a pole-residue model. `from` and `to` are waves, "port@mode". */
export interface Path {
  from: string;
  to: string;
  both: boolean;
}

export interface PoleResidue {
  model: RationalModel;
  /** One for each of the model's elements. */
  paths: Path[];
}

export type Refuse = (message: string, setting?: string) => never;

export const elementSettings = (raw: RawSettings): { setting: string; from: string; to: string }[] =>
  Object.keys(raw).flatMap((setting) => {
    const waves = setting.startsWith(delaySetting("")) ? undefined : splitElement(setting);
    return waves ? [{ setting, ...waves }] : [];
  });

const NO_PARAMETERS = new Scope({});
const PLAIN = /^(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?:([-+]\d+(?:\.\d+)?(?:e[-+]?\d+)?)j)?$/;

/** Reads numbers with commas between. Each may be an expression of constants. */
export function readList(settings: Settings, setting: string, unit: string, refuse: Refuse): Complex[] {
  const text = settings.text(setting).trim();
  const entries = text === "" ? [] : text.split(",", MOST_POLES + 2);
  if (entries.length > MOST_POLES + 1) refuse(`can have at most ${MOST_POLES} poles.`, setting);
  return entries.map((entry, i) => {
    try {
      const plain = PLAIN.exec(entry.trim());
      const value = plain
        ? C.complex(Number(plain[1]), Number(plain[2] ?? 0))
        : NO_PARAMETERS.quantity(entry, unit);
      if (typeof value === "function") throw new ExpressionError("it cannot depend on frequency.");
      if (!C.isFiniteComplex(value)) throw new ExpressionError("it is not a finite number.");
      return value;
    } catch (caught) {
      if (!(caught instanceof ExpressionError)) throw caught;
      return refuse(
        `cannot read entry ${i + 1} of ${quote(setting)}, a list of constants: ${caught.message}`,
        setting,
      );
    }
  });
}

const near = (a: Complex, b: Complex): boolean => C.abs(C.sub(a, b)) <= 1e-12 * C.abs(a);

/** The same model marked as real, with each pair of poles side by side, if it is real. */
function asReal(model: RationalModel): RationalModel | undefined {
  const { poles, elements, centre } = model;
  if (centre !== 0 || elements.some(({ constant }) => constant.im !== 0)) return undefined;
  const rest = new Set(poles.keys());
  const order: number[] = [];
  for (const n of rest) {
    const mirrors = (m: number): boolean =>
      near(poles[m], C.conj(poles[n])) &&
      elements.every(({ residues }) => near(residues[m], C.conj(residues[n])));
    const twin = [...rest].find((m) => (m === n) === (poles[n].im === 0) && mirrors(m));
    if (twin === undefined) return undefined;
    order.push(...(twin === n ? [n] : poles[n].im > 0 ? [n, twin] : [twin, n]));
    rest.delete(n);
    rest.delete(twin);
  }
  const sorted = (values: Complex[]): Complex[] => order.map((n) => values[n]);
  return {
    ...model,
    real: true,
    poles: sorted(poles),
    elements: elements.map((element) => ({ ...element, residues: sorted(element.residues) })),
  };
}

/** The model of a part's settings, in rad/s and with the sign of its domain, whatever its `frequency_scaling`. */
export function readPoleResidue(
  settings: Settings,
  elements: ReturnType<typeof elementSettings>,
  refuse: Refuse,
): PoleResidue {
  const sign = settings.text("domain") === "electrical" ? 1 : -1;
  const scale = (sign * 2 * Math.PI) / settings.real("frequency_scaling");
  if (!Number.isFinite(scale)) refuse("cannot have a frequency_scaling of zero.", "frequency_scaling");
  const poles = readList(settings, "poles", "Hz", refuse).map((pole) => C.scale(pole, scale));
  const given = elements.filter(({ setting }) => settings.given(setting));
  const set = new Set<string>();
  for (const { setting, from, to } of given) {
    if (set.has(elementName(from, to))) refuse(`sets ${elementName(from, to)} twice.`, setting);
    set.add(elementName(from, to));
  }
  const model: RationalModel = {
    poles,
    elements: given.map(({ setting }) => {
      const values = readList(settings, setting, "Hz", refuse);
      if (values.length !== poles.length + 1) {
        const wanted = `${poles.length + 1}: a residue for each pole, and then the constant`;
        refuse(`has ${values.length} values in ${quote(setting)}, and needs ${wanted}.`, setting);
      }
      const residues = values.slice(0, -1).map((residue) => C.scale(residue, scale));
      return { residues, constant: values.at(-1)!, slope: 0, delay: settings.real(delaySetting(setting)) };
    }),
    centre: settings.real("center_frequency"),
    sign,
    real: false,
  };
  const paths = given.map(({ from, to }) => ({
    from,
    to,
    both: from === to || (settings.flag("reciprocal") && !set.has(elementName(to, from))),
  }));
  return { model: asReal(model) ?? model, paths };
}

/** The settings from which `readPoleResidue` gives this model back. */
export function writePoleResidue({ model, paths }: PoleResidue, ports: readonly string[]): RawSettings {
  const list = (values: Complex[]): string => values.map((value) => formatComplex(value, 17)).join(", ");
  const short = (wave: string): string => wave.replace(/@0$/, "");
  const settings: RawSettings = {
    domain: model.sign === 1 ? "electrical" : "optical",
    ports: ports.join(", "),
    reciprocal: paths.every(({ both }) => both),
    frequency_scaling: model.sign === 1 ? "2*pi" : "-2*pi",
    ...(model.centre !== 0 && { center_frequency: model.centre }),
    poles: list(model.poles),
  };
  paths.forEach(({ from, to }, k) => {
    const [name, { residues, constant, delay }] = [elementName(short(from), short(to)), model.elements[k]];
    settings[name] = list([...residues, constant]);
    if (delay !== 0) settings[delaySetting(name)] = delay;
  });
  return settings;
}
