const files = import.meta.glob<string>("../../../examples/*.etalon.json", {
  query: "?raw",
  import: "default",
});

/** The gallery's headings, each with its examples in the order in which a newcomer should meet them. */
export const TOPICS: Readonly<Record<string, readonly string[]>> = {
  Circuits: [
    "mzi",
    "add-drop-ring",
    "coupled-rings",
    "wdm-demultiplexer",
    "polarization-diverse-receiver",
    "mesh-4x4",
  ],
  "Metrics, yield and optimisation": ["ring-filter", "ring-yield", "flat-top-filter", "ring-from-geometry"],
  "Time and electronics": ["ring-modulator", "mzm-pam4", "travelling-wave-modulator", "transformer-match"],
  "Modes, heat and charge": [
    "strip",
    "coupled-strips",
    "metal-heater",
    "doped-heater",
    "pn-modulator",
    "solar-cell",
    "heater-tuned-mzi",
    "pn-ring-link",
  ],
  "Layout and fields": [
    "mzi-layout",
    "gds-coupler",
    "y-splitter",
    "grating-coupler",
    "mzi-from-fields",
    "grating-inverse-design",
    "y-splitter-3d",
  ],
};

/** For each example, a function that fetches its text. */
export const EXAMPLES: ReadonlyMap<string, () => Promise<string>> = new Map(
  Object.entries(files).map(([path, fetchText]) => [/([^/]+)\.etalon\.json$/.exec(path)![1], fetchText]),
);

export const FIRST_EXAMPLE = "mzi";
