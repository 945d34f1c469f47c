import type { ReactElement } from "react";
import type { DeviceResult, Spot } from "../../../analyses/wave/result.ts";
import { formatNumber } from "../../../design/format-number.ts";
import { splitElement } from "../../../design/names.ts";
import type { WavePort } from "../../../device/wave/ports.ts";
import { type FigureRow, FigureList } from "../../ui/figures.tsx";
import { withoutModeZero } from "../spectrum/waves.ts";
import { useInput } from "./field-page.tsx";
import type { Spectra } from "./inspect.ts";

/** At the grid's point nearest to the field's wavelength, or else in its middle. */
function spotOf({ wavelength: grid, s }: Spectra, wanted = grid[grid.length >> 1]): Spot {
  const distances = grid.map((at) => Math.abs(at - wanted));
  const i = distances.indexOf(Math.min(...distances));
  const powers = Object.entries(s).map(([element, { re, im }]) => [element, re[i] ** 2 + im[i] ** 2]);
  return { wavelength: grid[i], powers: Object.fromEntries(powers) as Spot["powers"] };
}

const percent = (share: number): string => `${(100 * share).toFixed(1).replace(/^-(0\.0)$/, "$1")}%`;
const decibels = (share: number): string =>
  share < 1e-10 ? "< −100 dB" : `${(10 * Math.log10(share)).toFixed(2).replace("-", "−")} dB`;

interface SharesProps {
  name: string;
  /** It may be partial. */
  result: DeviceResult | undefined;
  spectra: Spectra | undefined;
  ports: readonly WavePort[];
}

/** Where the light of the chosen input goes. A 2D solve knows this from its first wavelength on. */
export function Shares({ name, result, spectra, ports }: SharesProps): ReactElement | null {
  const spot = result?.spot ?? (spectra && spotOf(spectra, result?.maps.at(0)?.wavelength));
  const all = Object.entries(spot?.powers ?? {}).map(([key, power]) => ({ ...splitElement(key)!, power }));
  const inputs = [...new Set([...(result?.inputs ?? []), ...all.map(({ from }) => from)])];
  const [input] = useInput(name, inputs, ports);
  const leaving = all
    .filter(({ from }) => from === input)
    .sort((a, b) => Number(a.to === input) - Number(b.to === input));
  if (!spot || leaving.length === 0) return null;
  const rows = leaving.map(({ to, power }): FigureRow => {
    return [to === input ? "Reflected" : `To ${withoutModeZero(to)}`, decibels(power), percent(power)];
  });
  // With elements that were not solved, the rest is not all lost.
  if (leaving.length === ports.reduce((sum, { modes }) => sum + modes, 0)) {
    const lost = leaving.reduce((rest, { power }) => rest - power, 1);
    rows.push(["Lost", percent(lost), "radiated, absorbed, or in modes that are not solved"]);
  }
  const title = `From ${withoutModeZero(input!)} at ${formatNumber(1e3 * spot.wavelength, 5)} nm`;
  return <FigureList title={title} rows={rows} />;
}
