export const S_DATA_LIMITS = {
  /** Ports times their modes. */
  waves: 128,
  /** Points times S elements. At this count the stored form is about 21 MB. */
  values: 2_000_000,
} as const;

/** Optical waves go as exp(−iωt), so a delay makes the phase rise with frequency. Electrical ones make it fall. */
export const PHASE_CONVENTIONS = ["optical", "electrical"] as const;
export type PhaseConvention = (typeof PHASE_CONVENTIONS)[number];

export const PORT_SIDES = ["left", "right", "top", "bottom"] as const;
