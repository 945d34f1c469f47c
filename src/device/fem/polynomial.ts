/** Coefficients of uⁱvʲ by rising degree: 1, u, v, u², uv, v², … */
export type Polynomial = readonly number[];

export const termCount = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;
const placeOf = (i: number, j: number): number => termCount(i + j - 1) + j;

function powersOf(place: number): [number, number] {
  const degree = Math.floor((Math.sqrt(8 * place + 1) - 1) / 2);
  const j = place - termCount(degree - 1);
  return [degree - j, j];
}

function collect(terms: [place: number, coefficient: number][]): Polynomial {
  const sum = Array.from({ length: Math.max(0, ...terms.map(([place]) => place)) + 1 }, () => 0);
  for (const [place, coefficient] of terms) sum[place] += coefficient;
  return sum;
}

export const difference = (a: Polynomial, b: Polynomial): Polynomial =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, place) => (a[place] ?? 0) - (b[place] ?? 0));

export const product = (...factors: Polynomial[]): Polynomial =>
  factors.reduce((a, b) =>
    collect(
      a.flatMap((first, p) =>
        b.map((second, q): [number, number] => {
          const [[i, j], [k, l]] = [powersOf(p), powersOf(q)];
          return [placeOf(i + k, j + l), first * second];
        }),
      ),
    ),
  );

export const derivative = (a: Polynomial, by: "u" | "v"): Polynomial =>
  collect(
    a.map((coefficient, place) => {
      const [i, j] = powersOf(place);
      const power = by === "u" ? i : j;
      return power === 0 ? [0, 0] : [by === "u" ? placeOf(i - 1, j) : placeOf(i, j - 1), power * coefficient];
    }),
  );

/** The Legendre polynomial of a degree, with a polynomial as its argument. */
export function legendre(degree: number, x: Polynomial): Polynomial {
  let [below, value]: Polynomial[] = [[0], [1]];
  for (let n = 1; n <= degree; n++) {
    [below, value] = [value, difference(product([(2 * n - 1) / n], x, value), product([(n - 1) / n], below))];
  }
  return value;
}

/** Fills `terms` with the values of 1, u, v, u², … */
export function evaluateTerms(u: number, v: number, terms: Float64Array): Float64Array {
  terms[0] = 1;
  for (let place = 1, degree = 1; place < terms.length; degree++) {
    for (let j = 0; j < degree; j++, place++) terms[place] = terms[place - degree] * u;
    terms[place] = terms[place - degree - 1] * v;
    place++;
  }
  return terms;
}
