import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";
import { C0 } from "../constants.ts";
import { ExpressionError } from "./parse.ts";

interface MathFunction {
  /** The number of arguments; "many" is one or more. */
  arity: number | "many";
  /** The power to which the argument's unit is raised. Without it the result is a plain number. */
  unitPower?: number;
  apply: (...args: Complex[]) => Complex;
}

const ofComplex = (apply: (z: Complex) => Complex, unitPower?: number): MathFunction => ({
  arity: 1,
  apply,
  unitPower,
});

function ofReals(
  arity: number | "many",
  apply: (...xs: number[]) => number,
  unitPower?: number,
): MathFunction {
  const real = (z: Complex): number => {
    if (z.im !== 0) throw new ExpressionError("a function of real numbers was given a complex one.");
    return z.re;
  };
  return { arity, unitPower, apply: (...args) => C.complex(apply(...args.map(real))) };
}

export const FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map(
  Object.entries({
    sqrt: ofComplex(C.sqrt, 0.5),
    exp: ofComplex(C.exp),
    ln: ofComplex(C.log),
    log: ofComplex(C.log),
    log10: ofComplex((z) => C.complex(Math.log10(C.abs(z)), C.arg(z) / Math.LN10)),
    sin: ofComplex(C.sin),
    cos: ofComplex(C.cos),
    tan: ofComplex((z) => C.div(C.sin(z), C.cos(z))),
    sinc: ofComplex((z) => (C.abs(z) === 0 ? C.ONE : C.div(C.sin(z), z))),
    sinh: ofComplex(C.sinh),
    cosh: ofComplex(C.cosh),
    tanh: ofComplex(C.tanh),
    abs: ofComplex((z) => C.complex(C.abs(z)), 1),
    arg: ofComplex((z) => C.complex(C.arg(z))),
    re: ofComplex((z) => C.complex(z.re), 1),
    im: ofComplex((z) => C.complex(z.im), 1),
    conj: ofComplex(C.conj, 1),
    asin: ofReals(1, Math.asin),
    acos: ofReals(1, Math.acos),
    atan: ofReals(1, Math.atan),
    atan2: ofReals(2, Math.atan2),
    floor: ofReals(1, Math.floor, 1),
    ceil: ofReals(1, Math.ceil, 1),
    round: ofReals(1, Math.round, 1),
    mod: ofReals(2, (x, y) => x - y * Math.floor(x / y), 1),
    min: ofReals("many", Math.min, 1),
    max: ofReals("many", Math.max, 1),
  }),
);

export const CONSTANTS: ReadonlyMap<string, Complex> = new Map([
  ["pi", C.complex(Math.PI)],
  ["π", C.complex(Math.PI)],
  ["e", C.complex(Math.E)],
  ["j", C.I],
  ["c", C.complex(C0)],
]);
