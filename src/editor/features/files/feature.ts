import { FolderOpen } from "lucide-react";
import { useEffect } from "react";
import { checkFileSize, decodeText } from "../../../formats/file.ts";
import type { Feature } from "../../extensions.ts";
import { attempt } from "../../state/messages.ts";
import { openAsNew, readText } from "../../storage/documents.ts";
import { chooseFiles } from "../../ui/download.ts";

async function openFiles(files: File[]): Promise<void> {
  for (const file of files) {
    checkFileSize(file.name, file.size);
    await openAsNew(await readText(decodeText(new Uint8Array(await file.arrayBuffer()))));
  }
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  const files = [...event.dataTransfer.files];
  if (event.type === "drop") attempt(() => openFiles(files));
}

function DropTarget(): null {
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "drop"] as const) window.addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, []);
  return null;
}

export const feature: Feature = {
  actions: [
    {
      label: "Open a file…",
      menu: "File",
      group: "open",
      keys: ["Mod+O"],
      whileTyping: true,
      icon: FolderOpen,
      run: async () => openFiles(await chooseFiles()),
    },
  ],
  Host: DropTarget,
};
