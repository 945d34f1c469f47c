import { type ReactElement, Suspense, lazy } from "react";
import type { EoResponseResult } from "../../../analyses/time/eo-response.ts";
import type { EyeResult } from "../../../analyses/time/eye.ts";
import type { OpticalSpectrumResult } from "../../../analyses/time/optical-spectrum.ts";
import type {
  EoResponseSettings,
  EyeSettings,
  OpticalSpectrumSettings,
  TransientSettings,
} from "../../../analyses/time/schema.ts";
import type { TransientResult } from "../../../analyses/time/transient.ts";
import { type Feature, type PartSectionProps, analysisUi } from "../../extensions.ts";
import { newTransient, rename } from "./model.ts";

const WaveformSection = lazy(() => import("./waveform-section.tsx"));

function PartSection(props: PartSectionProps): ReactElement | null {
  return props.component.name !== "waveform_source" ? null : (
    <Suspense>
      <WaveformSection {...props} />
    </Suspense>
  );
}

export const feature: Feature = {
  order: 4,
  PartSection,
  ownSettings: ["points"],
  analyses: [
    analysisUi<TransientSettings, TransientResult>({
      type: "transient",
      title: "Waveforms",
      summary: "Power, phase, chirp, voltage and current against time.",
      live: true,
      create: newTransient,
      Form: lazy(async () => ({ default: (await import("./forms.tsx")).TransientForm })),
      View: lazy(() => import("./waveforms-view.tsx")),
      rename,
    }),
    analysisUi<EyeSettings, EyeResult>({
      type: "eye",
      title: "Eye diagram",
      summary: "A data signal folded on itself, with extinction, OMA, Q, jitter and BER.",
      live: true,
      create: () => ({ type: "eye" }),
      Form: lazy(async () => ({ default: (await import("./forms.tsx")).EyeForm })),
      View: lazy(() => import("./eye-view.tsx")),
      rename,
    }),
    analysisUi<EoResponseSettings, EoResponseResult>({
      type: "eo_response",
      title: "Electro-optic response",
      summary: "The small-signal response from a voltage source, and its 3 dB bandwidth.",
      live: true,
      create: () => ({ type: "eo_response" }),
      Form: lazy(async () => ({ default: (await import("./forms.tsx")).ResponseForm })),
      View: lazy(() => import("./response-view.tsx")),
      rename,
    }),
    analysisUi<OpticalSpectrumSettings, OpticalSpectrumResult>({
      type: "optical_spectrum",
      title: "Optical spectrum",
      summary: "The lines and sidebands of the light on one wire, as an analyser shows them.",
      live: true,
      create: () => ({ type: "optical_spectrum" }),
      Form: lazy(async () => ({ default: (await import("./forms.tsx")).OpticalSpectrumForm })),
      View: lazy(() => import("./optical-spectrum-view.tsx")),
      rename,
    }),
  ],
};
