import type { Feature } from "../../extensions.ts";
import { useMarksLayer } from "./marks.ts";
import { MetricsSection } from "./section.tsx";

export const feature: Feature = {
  order: 1,
  SpectrumSection: MetricsSection,
  useSpectrumLayer: useMarksLayer,
};
