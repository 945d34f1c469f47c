const files = import.meta.glob<string>("../../../examples/*.etalon.json", {
  query: "?raw",
  import: "default",
});

/** The examples that a newcomer should meet first. The rest follow by name. */
const FIRST = [
  "mzi",
  "add-drop-ring",
  "coupled-rings",
  "wdm-demultiplexer",
  "polarization-diverse-receiver",
  "mesh-4x4",
];

const rank = (name: string): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);

/** For each example, a function that fetches its text. */
export const EXAMPLES: ReadonlyMap<string, () => Promise<string>> = new Map(
  Object.entries(files)
    .map(([path, fetchText]) => [/([^/]+)\.etalon\.json$/.exec(path)![1], fetchText] as const)
    .sort(([a], [b]) => rank(a) - rank(b)),
);

export const FIRST_EXAMPLE = FIRST[0];
