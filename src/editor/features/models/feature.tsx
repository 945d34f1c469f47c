import "./models.css";
import { Replace } from "lucide-react";
import { Suspense, lazy } from "react";
import type { Feature } from "../../extensions.ts";
import { namesOfKind } from "../../state/items.ts";
import { showDialog } from "../../state/messages.ts";
import { CIRCUIT_WORKSPACE, editorState, openCircuitName } from "../../state/store.ts";

const ModelsSection = lazy(() => import("./section.tsx"));

export const feature: Feature = {
  order: 12,
  actions: [
    {
      label: "Give the part another model…",
      menu: "Circuit",
      group: "model",
      icon: Replace,
      workspace: CIRCUIT_WORKSPACE,
      inContextMenu: true,
      applies: ({ selection }) => selection.size === 1 && namesOfKind(selection, "part").length === 1,
      async run() {
        const state = editorState();
        const part = { circuit: openCircuitName(state), name: namesOfKind(state.selection, "part")[0] };
        const { AddModelDialog } = await import("./model-dialog.tsx");
        showDialog(<AddModelDialog part={part} />);
      },
    },
  ],
  PartSection: (props) => (
    <Suspense>
      <ModelsSection {...props} />
    </Suspense>
  ),
};
