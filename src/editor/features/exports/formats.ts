import type { SDataTarget } from "../../../formats/s-data/write.ts";

export const S_DATA_FORMATS: readonly { target: SDataTarget; title: string }[] = [
  { target: "touchstone-1", title: "Touchstone 1" },
  { target: "touchstone-2", title: "Touchstone 2" },
  { target: "lumerical", title: "Lumerical" },
  { target: "csv", title: "CSV" },
];
