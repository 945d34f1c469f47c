import { PencilRuler } from "lucide-react";
import { type ReactElement, lazy, useLayoutEffect } from "react";
import { own } from "../../../design/names.ts";
import type { Feature, PartSectionProps } from "../../extensions.ts";
import { editorState } from "../../state/store.ts";
import { Empty } from "../../ui/layout.tsx";
import { quietly } from "../../ui/quietly.tsx";
import { DEVICE_ACTIONS } from "./actions.ts";
import { rewriteExpressions } from "./references.ts";
import { DEVICE_SETTING, DEVICE_WORKSPACE, SECTION_SETTING, showSection, takesSection } from "./state.ts";
import { watchDevices } from "./watch.ts";

const PartPicker = quietly(() => import("./part-section.tsx"));

const PartSection = (props: PartSectionProps): ReactElement | null =>
  takesSection(props.component) ? <PartPicker {...props} /> : null;

const NextStep = (): ReactElement => (
  <Empty>
    A cross-section has a tab here for its modes, charge or heat. “Use in circuit” there makes it a part.
  </Empty>
);

function Watch(): null {
  useLayoutEffect(() => watchDevices(), []);
  return null;
}

export const feature: Feature = {
  actions: DEVICE_ACTIONS,
  workspaces: [
    {
      id: DEVICE_WORKSPACE,
      title: "Device",
      icon: PencilRuler,
      View: lazy(() => import("./view.tsx")),
      Inspector: lazy(() => import("./inspector.tsx")),
      NextStep,
      tips: [
        ["Select several", ["Shift+click"]],
        ["Move along one axis", ["Shift+drag"]],
        ["Resize about the middle", ["Alt+drag"]],
        ["Move without snapping", ["Ctrl+drag"]],
        ["Pan", ["scroll", "drag"]],
        ["Zoom", ["Ctrl+scroll"]],
      ],
    },
  ],
  PartSection,
  ownSettings: [SECTION_SETTING, DEVICE_SETTING],
  SelectionSection: quietly(() => import("./selection-section.tsx")),
  Thumbnail: quietly(() => import("./picture.tsx")),
  rewriteExpressions,
  showPlace({ crossSection, shape, setting, instance }) {
    if (crossSection === undefined || !own(editorState().design.cross_sections, crossSection)) return false;
    showSection(
      crossSection,
      shape === undefined ? [] : [shape],
      shape === undefined && !instance ? setting : undefined,
    );
    return true;
  },
  Host: Watch,
};
