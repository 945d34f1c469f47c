/** The colours of all plots. `colours.test.ts` holds that readers of each kind of colour blindness can tell them apart. */

/** They differ in lightness as well as in hue, and each is legible on light and on dark. */
export const SERIES_COLOURS = [
  "#2f77ad",
  "#d25d00",
  "#0aad83",
  "#ff7acc",
  "#b7ac2a",
  "#07b8ff",
  "#976ced",
  "#755b52",
];

/** A failure or a limit needs a shape or a word as well. What is only a guide to the eye is quiet. */
export const [PASS_COLOUR, FAIL_COLOUR, QUIET_COLOUR] = [SERIES_COLOURS[0], "#e0493e", "#87909c"];

export type Scale = [position: number, colour: string][];

const evenly = (colours: string[]): Scale => colours.map((colour, i) => [i / (colours.length - 1), colour]);

/** For magnitudes. It grows evenly in lightness, from black through purple and orange. */
export const GLOW = evenly(["#050510", "#2c1260", "#70208a", "#b5367a", "#ef6250", "#fca55e", "#fcf6bd"]);

/** For lines in order: as much of a glow as shows on both light and dark. */
export const RAMP = evenly(["#7040b8", "#bb5aa0", "#e8794e", "#e6b000"]);

/** For values of either sign, with zero in the middle. */
export const SIGNS = {
  dark: evenly(["#8fd0ff", "#2468b8", "#12151a", "#c2402c", "#ffc08a"]),
  light: evenly(["#14478f", "#6aa8dc", "#f7f8fa", "#ef8a68", "#9c1420"]),
};

/** For counts, from rare to dense. Each runs away from its background in lightness. */
export const DENSITY = {
  light: evenly(["#a8d4f0", "#4a9fdc", "#2f5fc4", "#5b2a9e", "#2b0a45"]),
  dark: evenly(["#1f3f78", "#2277b8", "#22b5a8", "#a5dc52", "#fff7b0"]),
};

/** Red, green and blue of "#rrggbb", from 0 to 255. */
export const channelsOf = (colour: string): number[] =>
  [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** The colour at a share of the way along a scale. */
export function colourAt(scale: Scale, share: number): string {
  const position = share * (scale.length - 1);
  const i = Math.min(Math.floor(position), scale.length - 2);
  const [from, to] = [scale[i], scale[i + 1]].map(([, colour]) => channelsOf(colour));
  const mixed = from.map((channel, c) => Math.round(channel + (to[c] - channel) * (position - i)));
  return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
