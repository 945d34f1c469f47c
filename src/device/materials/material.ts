import { C0 } from "../../design/constants.ts";
import type { IndexModel, MaterialDefinition } from "../../design/device-schema.ts";
import { quantityAt } from "../../design/expression/evaluate.ts";
import { ExpressionError } from "../../design/expression/parse.ts";
import { formatNumber } from "../../design/format-number.ts";
import { own } from "../../design/names.ts";
import { type Place, fail, quote } from "../../design/problem.ts";
import type { Design, Scalar } from "../../design/schema.ts";
import { Scope } from "../../design/scope.ts";
import { suggest } from "../../design/suggest.ts";
import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { monotoneCubic } from "../../numerics/interpolate.ts";
import { MATERIALS } from "./library.ts";

export interface Material {
  name: string;
  /** The shortest and longest wavelength at which it holds, in µm. */
  range: [number, number];
  /** dn/dT along x, y and z, in 1/K. */
  thermoOptic: number[];
  /** The relative permittivity along x, y and z. It does not check the range; `checkRange` does. */
  permittivity(wavelength: number): Complex[];
}

type Materials = Design["materials"];
type Permittivity = (wavelength: number) => Complex;

export const materialNames = (materials: Materials): string[] => [
  ...new Set([...Object.keys(materials ?? {}), ...Object.keys(MATERIALS)]),
];

/** The design's own material of that name, or else the library's. `user` says who asks, for the message. */
export function findMaterial(
  materials: Materials,
  name: string,
  scope: Scope,
  user: string,
  place: Place = {},
): Material {
  const defined = own(materials, name);
  // Inside a material, `wavelength` is the light's, even if the design has a parameter of that name.
  const inner = new Scope({ wavelength: `${C0} / frequency` }, defined && scope);
  const definition = defined ?? own(MATERIALS, name);
  if (!definition) {
    const hint = suggest(name, materialNames(materials)) || ' Define it under "materials".';
    fail("unknown-material", `${user}: there is no material ${quote(name)}.${hint}`, place);
  }
  return new MaterialReader(name, inner).read(definition, defined && materials, scope);
}

export function checkRange({ name, range: [low, high] }: Material, wavelength: number): void {
  if (wavelength >= low * (1 - 1e-9) && wavelength <= high * (1 + 1e-9)) return;
  fail(
    "material-range",
    `Material ${quote(name)} is valid from ${formatNumber(low)} to ${formatNumber(high)} µm, but the wavelength is ${formatNumber(wavelength)} µm. Change the wavelength, or use a material that covers it.`,
    { material: name },
  );
}

class MaterialReader {
  private readonly subject: string;
  private readonly place: Place;

  constructor(
    private readonly name: string,
    private readonly scope: Scope,
  ) {
    this.subject = `Material ${quote(name)}`;
    this.place = { material: name };
  }

  read(definition: MaterialDefinition, materials: Materials, outer: Scope): Material {
    const { name } = this;
    const parts =
      definition.type === "anisotropic"
        ? [definition.x, definition.y, definition.z].map((axis) => this.readAxis(axis, materials, outer))
        : [this.readModel(definition)];
    const axes = [0, 1, 2].map((i) => parts[i % parts.length]);
    const ranges = [...axes.map(({ range }) => range), definition.range ?? [0, Infinity]];
    const [low, high] = [Math.max(...ranges.map(([from]) => from)), Math.min(...ranges.map(([, to]) => to))];
    if (low > high) this.fail("its range holds no wavelength. Give the shorter one first.");
    const given = definition.thermo_optic;
    const thermoOptic = axes.map((axis, i) =>
      given === undefined
        ? axis.thermoOptic[i]
        : this.real(Array.isArray(given) ? given[i] : given, "1/K", "thermo_optic"),
    );
    const permittivity = (wavelength: number): Complex[] =>
      axes.map((axis, i) => axis.permittivity(wavelength)[i]);
    return { name, range: [low, high], thermoOptic, permittivity };
  }

  private readAxis(axis: string | IndexModel, materials: Materials, outer: Scope): Material {
    if (typeof axis !== "string") return this.readModel(axis);
    if ((own(materials, axis) ?? own(MATERIALS, axis))?.type === "anisotropic") {
      this.fail(`an axis needs an isotropic material, and ${quote(axis)} is anisotropic.`);
    }
    return findMaterial(materials, axis, outer, this.subject, this.place);
  }

  private readModel(model: IndexModel): Material {
    const formula = this.formula(model);
    const rows = model.type === "table" ? model.wavelength : [0, Infinity];
    const permittivity = (wavelength: number): Complex[] => {
      const value = formula(wavelength);
      if (!C.isFiniteComplex(value) || C.abs(value) < 1e-6 || C.abs(value) > 1e8) {
        const size = C.abs(value) < 1 ? "zero" : "too large";
        this.fail(`its index is ${size} at ${formatNumber(wavelength, 4)} µm.`);
      }
      return [value, value, value];
    };
    return {
      name: this.name,
      range: [Math.min(...rows), Math.max(...rows)],
      thermoOptic: [0, 0, 0],
      permittivity,
    };
  }

  private formula(model: IndexModel): Permittivity {
    if (model.type === "table") return this.table(model);
    if (model.type === "constant") {
      return (wavelength) => {
        const index = this.complex(model.index, "index", wavelength);
        if (index.re < 0) this.fail("the real part of its index cannot be negative.");
        return C.mul(index, index);
      };
    }
    if (model.type === "sellmeier") {
      const offset = this.real(model.offset ?? 1, "", "offset");
      const terms = model.terms.map(({ b, c }) => [this.real(b, "", "b"), this.real(c, "µm²", "c")]);
      return (wavelength) =>
        C.complex(terms.reduce((sum, [b, c]) => sum + b / (1 - c / wavelength ** 2), offset));
    }
    const base = C.complex(this.real(model.eps_inf ?? 1, "", "eps_inf"));
    return (wavelength) => {
      const iOmega = C.complex(0, (2 * Math.PI * C0) / wavelength);
      return model.poles.reduce((sum, term) => {
        const pole = this.complex(term.pole, "pole", wavelength);
        const residue = this.complex(term.residue, "residue", wavelength);
        const pair = C.add(
          C.div(residue, C.add(iOmega, pole)),
          C.div(C.conj(residue), C.add(iOmega, C.conj(pole))),
        );
        return C.sub(sum, pair);
      }, base);
    };
  }

  private table({ wavelength, n, k = n.map(() => 0) }: Extract<IndexModel, { type: "table" }>): Permittivity {
    if (n.length !== wavelength.length || k.length !== wavelength.length) {
      this.fail(
        `its table has ${wavelength.length} wavelengths, ${n.length} values of n and ${k.length} of k.`,
      );
    }
    if (wavelength.length < 2) this.fail("its table needs at least two rows.");
    const rows = [...wavelength.keys()].sort((a, b) => wavelength[a] - wavelength[b]);
    const x = rows.map((row) => wavelength[row]);
    const repeated = x.find((value, i) => value === x[i + 1]);
    if (repeated !== undefined) this.fail(`its table has two rows at ${formatNumber(repeated)} µm.`);
    if (x[0] <= 0 || n.some((value) => value < 0)) this.fail("its wavelengths and n must be positive.");
    const [real, imaginary] = [n, k].map((column) =>
      monotoneCubic(
        x,
        rows.map((row) => column[row]),
      ),
    );
    return (at) => C.pow(C.complex(real(at), imaginary(at)), C.complex(2));
  }

  private real(scalar: Scalar, unit: string, field: string): number {
    return this.scope.number(scalar, unit, `${this.subject}, ${field}`, { ...this.place, setting: field });
  }

  private complex(scalar: Scalar, field: string, wavelength: number): Complex {
    try {
      return quantityAt(this.scope.quantity(scalar, ""), C0 / wavelength);
    } catch (caught) {
      if (!(caught instanceof ExpressionError)) throw caught;
      return fail(caught.code, `${this.subject}, ${field}: ${caught.message}`, {
        ...this.place,
        setting: field,
      });
    }
  }

  private fail(reason: string): never {
    return fail("material", `${this.subject}: ${reason}`, this.place);
  }
}
