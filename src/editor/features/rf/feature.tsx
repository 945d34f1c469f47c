import { type ReactElement, Suspense, lazy } from "react";
import type { RfResult } from "../../../analyses/rf/rf.ts";
import type { RfSettings } from "../../../analyses/rf/settings.ts";
import { type Feature, type PartSectionProps, analysisUi } from "../../extensions.ts";

const AddEntry = lazy(async () => ({ default: (await import("./add-entry.tsx")).AddEntry }));

function PartSection(props: PartSectionProps): ReactElement | null {
  if (!["custom_stamp", "pole_residue"].includes(props.component.name)) return null;
  return (
    <Suspense>
      <AddEntry {...props} />
    </Suspense>
  );
}

export const feature: Feature = {
  order: 6,
  PartSection,
  analyses: [
    analysisUi<RfSettings, RfResult>({
      type: "rf",
      title: "RF S parameters",
      summary: "The electrical network between its ports, from DC up.",
      live: true,
      create: () => ({ type: "rf", frequency: { start: 0, stop: 50e9, points: 501 } }),
      Form: lazy(async () => ({ default: (await import("./form.tsx")).RfForm })),
      View: lazy(async () => ({ default: (await import("./view.tsx")).RfView })),
      rename(settings, { scalar, target, wave }) {
        for (const field of ["start", "stop", "points"] as const)
          settings.frequency[field] = scalar(settings.frequency[field]);
        for (const field of ["impedance", "at", "level"] as const)
          if (settings[field] !== undefined) settings[field] = scalar(settings[field]);
        // A port is external, or is a part, whose path moves as that of its setting does.
        for (const field of ["from", "to"] as const)
          if (settings[field] !== undefined)
            settings[field] = wave(target(`${settings[field]}.impedance`).replace(/\.impedance$/, ""));
      },
    }),
  ],
};
