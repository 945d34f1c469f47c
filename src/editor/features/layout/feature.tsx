import { Cpu } from "lucide-react";
import { type ReactElement, lazy, useLayoutEffect } from "react";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import type { Feature } from "../../extensions.ts";
import { editorState } from "../../state/store.ts";
import { quietly } from "../../ui/quietly.tsx";
import { LAYOUT_ACTIONS } from "./actions.ts";
import { rewriteExpressions } from "./references.ts";
import { LAYOUT_WORKSPACE, drawing, showCell, showTechnology } from "./state.ts";
import { watchLayout } from "./watch.ts";

const Picture = quietly(() => import("./picture.tsx"));

const Thumbnail = ({ design }: { design: Design }): ReactElement | null =>
  Object.keys(design.layout_cells ?? {}).length > 0 ? (
    <Picture design={design} width={220} height={104} />
  ) : null;

function Watch(): null {
  useLayoutEffect(() => watchLayout(), []);
  return null;
}

export const feature: Feature = {
  actions: LAYOUT_ACTIONS,
  workspaces: [
    {
      id: LAYOUT_WORKSPACE,
      title: "Layout",
      icon: Cpu,
      View: lazy(() => import("./view.tsx")),
      Inspector: lazy(() => import("./forms/inspector.tsx")),
      NextStep: quietly(() => import("./next-step.tsx")),
      tips: [
        ["Select several", ["Shift+click"]],
        ["Resize a shape", ["drag a handle"]],
        ["Steer a route", ["drag between two bends"]],
        ["Pan", ["scroll", "drag the background"]],
        ["Zoom", ["Ctrl+scroll"]],
      ],
    },
  ],
  Thumbnail,
  rewriteExpressions,
  showPlace(place) {
    const { cell } = place;
    if (cell === undefined) return drawing.controls?.showPlace(place) ?? false;
    if (own(editorState().design.layout_cells, cell)) showCell(cell);
    else showTechnology();
    return true;
  },
  Host: Watch,
};
