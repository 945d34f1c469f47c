import "./files.css";
import { FileDown, FolderOpen } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { toCanvas, view } from "../../canvas/view.ts";
import { keyOf } from "../../canvas/scene.ts";
import type { Feature } from "../../extensions.ts";
import { RunProgress } from "../../results/run-frame.tsx";
import { splitItemKey } from "../../state/items.ts";
import { attempt } from "../../state/messages.ts";
import { chooseFiles } from "../../ui/download.ts";
import type { Drop } from "./open.tsx";
import { useTasks } from "./tasks.ts";

/** Where on the canvas a drag is, if it is over the canvas at all. */
function dropOf({ clientX: x, clientY: y }: DragEvent): Drop {
  const under = document.elementFromPoint(x, y);
  if (!under || !view.element?.contains(under)) return {};
  const id = under.closest<HTMLElement>(".react-flow__node-part")?.dataset.id;
  return { at: toCanvas({ x, y }), part: id === undefined ? undefined : splitItemKey(keyOf(id)).name };
}

/** Drags end without an event when they leave the window in some browsers, but `dragover` repeats faster than this. */
const DRAG_PAUSE_MS = 600;

function DropTarget(): ReactElement | null {
  const [over, setOver] = useState<{ part?: string }>();
  useEffect(() => {
    const listening = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      clearTimeout(timer);
      const drop = dropOf(event);
      if (event.type === "dragover") {
        event.dataTransfer.dropEffect = "copy";
        setOver((before) => (before && before.part === drop.part ? before : { part: drop.part }));
        timer = setTimeout(() => setOver(undefined), DRAG_PAUSE_MS);
        return;
      }
      setOver(undefined);
      const files = [...event.dataTransfer.files];
      attempt(async () => (await import("./open.tsx")).openFiles(files, drop));
    }
    for (const type of ["dragover", "drop"] as const) window.addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, []);
  if (!over) return null;
  return (
    <div className="drop-highlight">
      <p>
        <FileDown size={18} aria-hidden />
        {over.part === undefined
          ? "Drop designs, S data, netlists, layouts or measurements"
          : `Drop S data to make it the model of ${over.part}`}
      </p>
    </div>
  );
}

function Tasks(): ReactElement {
  const tasks = useTasks((state) => state.tasks);
  return (
    <div className="file-tasks">
      {Array.from(tasks, ([id, { message, fraction, cancel }]) => (
        <RunProgress key={id} progress={{ message, fraction: fraction as number }} onCancel={cancel} />
      ))}
    </div>
  );
}

/** Asks for files, and opens them as if they had been dropped there. */
export async function chooseAndOpen(drop: Drop = {}): Promise<void> {
  const files = await chooseFiles();
  await (await import("./open.tsx")).openFiles(files, drop);
}

export const feature: Feature = {
  order: 10,
  actions: [
    {
      label: "Open a file…",
      menu: "File",
      group: "open",
      keys: ["Mod+O"],
      whileTyping: true,
      icon: FolderOpen,
      keywords: "import load add S parameters Touchstone sparam foundry netlist GDS OASIS",
      run: () => chooseAndOpen(),
    },
  ],
  Host: () => (
    <>
      <DropTarget />
      <Tasks />
    </>
  ),
};
