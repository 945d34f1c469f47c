import type { Feature } from "../../extensions.ts";
import { ADD_MEASUREMENT } from "./add.ts";
import { useMeasuredLayer } from "./layer.ts";
import { MeasurementExports, MeasurementsSection } from "./section.tsx";

export const feature: Feature = {
  actions: [ADD_MEASUREMENT],
  SpectrumSection: MeasurementsSection,
  SpectrumExports: MeasurementExports,
  useSpectrumLayer: useMeasuredLayer,
};
