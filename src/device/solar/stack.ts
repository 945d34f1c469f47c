import * as C from "../../numerics/complex.ts";
import type { Complex } from "../../numerics/complex.ts";

interface Film {
  index: Complex;
  /** In µm. */
  thickness: number;
}

/** Light at normal incidence on a stack, in shares of what falls on it. */
interface Passage {
  reflected: number;
  /** Between two depths of a film. */
  absorbed: (film: number, from: number, to: number) => number;
}

const absorptionOf = ({ index }: Film, wavelength: number): number => (4 * Math.PI * index.im) / wavelength;
/** What a unit wave loses between two depths. */
const lostBetween = (alpha: number, from: number, to: number): number =>
  -Math.exp(-alpha * from) * Math.expm1(-alpha * (to - from));

export function beerLambert(films: readonly Film[], wavelength: number, reflected: number): Passage {
  const entering = [1 - reflected];
  films.forEach((film, i) =>
    entering.push(entering[i] * Math.exp(-absorptionOf(film, wavelength) * film.thickness)),
  );
  return {
    reflected,
    absorbed: (i, from, to) => entering[i] * lostBetween(absorptionOf(films[i], wavelength), from, to),
  };
}

/** Thick films are averaged over this many round-trip phases. Each runs through them at its own pace. */
const PHASES = 61;
const PACES = [1, 11, 23, 17, 7, 29];

/**
 * The transfer matrix, as a recursion on reflection coefficients, which cannot overflow in an opaque film.
 * A film thicker than `coherenceLength` shows no fringes.
 */
export function transferMatrix(
  films: readonly Film[],
  wavelength: number,
  ambient: Complex,
  exit: Complex,
  coherenceLength: number,
): Passage {
  const k = (2 * Math.PI) / wavelength;
  const media = [ambient, ...films.map(({ index }) => index), exit];
  const fresnel = media.slice(1).map((next, i) => C.div(C.sub(media[i], next), C.add(media[i], next)));
  const crossing = films.map(({ index, thickness }) =>
    C.polar(Math.exp(-k * index.im * thickness), k * index.re * thickness),
  );
  const thick = [...films.keys()].filter((i) => films[i].thickness > coherenceLength);
  const count = thick.length > 0 ? PHASES : 1;
  /** The means of |forward|² at a film's front, of |backward|² at its back, and of their product. */
  const means = films.map(() => ({ forward: 0, backward: 0, product: C.ZERO }));
  let reflected = 0;
  for (let phase = 0; phase < count; phase++) {
    const [atBack, atFront]: Complex[][] = [[], []];
    let ratio = fresnel[films.length];
    for (let i = films.length - 1; i >= 0; i--) {
      const pace = PACES[thick.indexOf(i) % PACES.length];
      const trip = pace
        ? C.polar(C.abs(crossing[i]) ** 2, (2 * Math.PI * phase * pace) / count)
        : C.mul(crossing[i], crossing[i]);
      [atBack[i], atFront[i]] = [ratio, C.mul(ratio, trip)];
      ratio = C.div(C.add(fresnel[i], atFront[i]), C.add(C.ONE, C.mul(fresnel[i], atFront[i])));
    }
    reflected += C.abs(ratio) ** 2 / count;
    let arriving = C.ONE;
    means.forEach((mean, i) => {
      const forward = C.div(
        C.mul(arriving, C.add(C.ONE, fresnel[i])),
        C.add(C.ONE, C.mul(fresnel[i], atFront[i])),
      );
      arriving = C.mul(forward, crossing[i]);
      const backward = C.mul(arriving, atBack[i]);
      mean.forward += C.abs(forward) ** 2 / count;
      mean.backward += C.abs(backward) ** 2 / count;
      if (!thick.includes(i))
        mean.product = C.add(mean.product, C.scale(C.mul(forward, C.conj(backward)), 1 / count));
    });
  }
  return {
    reflected,
    absorbed(i, from, to) {
      const [{ index, thickness }, { forward, backward, product }] = [films[i], means[i]];
      const alpha = absorptionOf(films[i], wavelength);
      const waves =
        forward * lostBetween(alpha, from, to) +
        backward * lostBetween(alpha, thickness - to, thickness - from);
      const standing = (depth: number): number =>
        C.mul(product, C.polar(1, k * index.re * (2 * depth - thickness))).im;
      const fringes = 2 * index.im * Math.exp((-alpha * thickness) / 2) * (standing(to) - standing(from));
      return Math.max(0, (index.re * waves + fringes) / ambient.re);
    },
  };
}
