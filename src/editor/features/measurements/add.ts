import { ChartSpline } from "lucide-react";
import { checkFileSize } from "../../../formats/file.ts";
import type { Action } from "../../extensions.ts";
import { chooseFiles } from "../../ui/download.ts";

/** Unlike a drop, this always shows how the file is read, so that a wrong title can be overruled. */
export const ADD_MEASUREMENT: Action = {
  label: "Add a measurement…",
  menu: "File",
  group: "open",
  icon: ChartSpline,
  async run() {
    const file = (await chooseFiles()).at(0);
    if (!file) return;
    checkFileSize(file.name, file.size);
    const { askAboutMeasurement } = await import("./open.tsx");
    askAboutMeasurement({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  },
};
