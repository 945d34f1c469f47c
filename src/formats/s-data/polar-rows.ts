import { type Line, checkFrequency, checkValue, numbersOf, refuse } from "./reading.ts";

/** Reads Lumerical's rows: a frequency in Hz, then `count` pairs of magnitude and phase. `form` says so in words. */
export function polarRows(
  rows: readonly Line[],
  count: number,
  form: string,
): { frequency: Float64Array; pairs: [Float64Array, Float64Array][] } {
  const [frequency, ...columns] = Array.from({ length: 1 + 2 * count }, () => new Float64Array(rows.length));
  rows.forEach((row, i) => {
    const numbers = numbersOf(row);
    if (numbers.length !== 1 + 2 * count) {
      refuse(`expected ${1 + 2 * count} numbers (${form}), but there are ${numbers.length}.`, row.number);
    }
    frequency[i] = checkFrequency(numbers[0], row.number);
    columns.forEach((column, k) => (column[i] = checkValue(numbers[k + 1], row.number)));
  });
  if (frequency.every((f) => f < 1e6)) {
    refuse(
      `the first column must be a frequency in Hz, and ${frequency[0]} is too small for one.`,
      rows[0].number,
    );
  }
  return { frequency, pairs: Array.from({ length: count }, (_, k) => [columns[2 * k], columns[2 * k + 1]]) };
}
