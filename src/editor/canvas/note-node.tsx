import type { NodeProps } from "@xyflow/react";
import { type ReactElement, memo } from "react";
import type { NoteNode } from "./scene.ts";

export const NoteNodeView = memo(function NoteNodeView({
  data: { note },
}: NodeProps<NoteNode>): ReactElement {
  return <div className={`canvas-note ${note.text ? "" : "blank"}`}>{note.text || "Empty note"}</div>;
});
