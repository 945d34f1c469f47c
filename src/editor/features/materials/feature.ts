import { Layers } from "lucide-react";
import type { Feature } from "../../extensions.ts";
import { showMaterials } from "./open.tsx";

export const feature: Feature = {
  actions: [{ label: "Materials…", menu: "View", group: "device", icon: Layers, run: () => showMaterials() }],
  showPlace({ material, crossSection }) {
    if (material === undefined || crossSection !== undefined) return false;
    showMaterials(material);
    return true;
  },
};
