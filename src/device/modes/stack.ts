/** A film of a stack, with its real permittivity along the film, across it and along the guide. */
export interface Film {
  thickness: number;
  along: number;
  across: number;
  axial: number;
}

/** The highest n² of a wave that a stack carries. Its first and last films are unbounded. */
export function highestWave(films: readonly Film[], k: number): number {
  const level = (film: Film): number => Math.max(film.along, film.across);
  const bulk = Math.max(0, level(films[0]), level(films[films.length - 1]));
  const hasMetal = films.some((film) => level(film) < 0);
  let [low, high] = [bulk, Math.max(...films.map(level))];
  for (let step = 0; step < 40 && low < high; step++) {
    const middle = (low + high) / 2;
    if (hasModeAbove(films, k, middle, false) || (!hasMetal && hasModeAbove(films, k, middle, true)))
      low = middle;
    else high = middle;
  }
  const plasmons = films.slice(1).map((film, i) => {
    const [a, b] = [level(film), level(films[i])];
    return a * b < 0 && a + b < 0 ? (a * b) / (a + b) : 0;
  });
  return Math.max(low, ...plasmons);
}

/** By Sturm's theorem there is such a mode if the field that decays into the first film has a zero. */
function hasModeAbove(films: readonly Film[], k: number, square: number, isTM: boolean): boolean {
  // The ratio of the weighted slope to the field, which is continuous between films.
  let ratio = 0;
  for (const [i, { thickness, along, across, axial }] of films.entries()) {
    const excess = isTM ? (axial / across) * (across - square) : along - square;
    const rate = k * Math.sqrt(Math.abs(excess)) + 1e-12;
    const weighted = isTM ? rate / axial : rate;
    if (i === 0) ratio = weighted;
    else if (i === films.length - 1) return ratio < -weighted;
    else if (excess > 0) {
      const angle = Math.atan(ratio / weighted) - rate * thickness;
      if (angle <= -Math.PI / 2) return true;
      ratio = weighted * Math.tan(angle);
    } else {
      const tanh = Math.tanh(rate * thickness);
      if (weighted + ratio * tanh <= 0) return true;
      ratio = (weighted * (ratio + weighted * tanh)) / (weighted + ratio * tanh);
    }
  }
  return false;
}
