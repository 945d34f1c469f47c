/** Input past these limits is refused before any work is done on it. */
export const LIMITS = {
  fileBytes: 50e6,
  unpackedLinkBytes: 16e6,
  jsonDepth: 40,
  nameLength: 200,
  /** Counted after subcircuits are expanded. */
  parts: 100_000,
  hierarchyDepth: 32,
  modes: 16,
  points: 1_000_000,
  /** Points times S elements in one result. */
  resultValues: 50e6,
  expressionLength: 2000,
  expressionDepth: 64,
  parameterChain: 200,
  /** Operations that wait on each other, counted through all the parameters that an expression uses. */
  evaluationDepth: 1000,
} as const;

export const formatCount = (count: number): string => count.toLocaleString("en-US");
export const formatMegabytes = (bytes: number): string => `${Number((bytes / 1e6).toPrecision(3))} MB`;
