import {
  BookOpen,
  Command,
  Download,
  FilePlus,
  FolderClock,
  Keyboard,
  Link,
  ListChecks,
  Maximize,
  SunMoon,
} from "lucide-react";
import { lazy } from "react";
import { fitItems, view } from "../canvas/view.ts";
import type { Action } from "../extensions.ts";
import { CommandPalette, Shortcuts } from "../shell/help.tsx";
import { MyDesigns } from "../shell/my-designs.tsx";
import { Share } from "../shell/share.tsx";
import { showDialog } from "../state/messages.ts";
import { togglePreference } from "../state/preferences.ts";
import { listProblems, useProblems } from "../state/problems.ts";
import { editorState } from "../state/store.ts";
import { openBlank } from "../storage/documents.ts";
import { downloadDesign } from "../ui/download.ts";

const Gallery = lazy(() => import("../shell/gallery.tsx"));

export const EXAMPLES: Action = {
  label: "Examples…",
  menu: "File",
  group: "open",
  icon: BookOpen,
  run: () => showDialog(<Gallery />),
};
export const SHARE: Action = {
  label: "Share a link…",
  menu: "File",
  group: "save",
  icon: Link,
  run: () => showDialog(<Share />),
};
export const SAVE: Action = {
  label: "Save to a file",
  menu: "File",
  group: "save",
  keys: ["Mod+S"],
  whileTyping: true,
  icon: Download,
  run() {
    // A field that is being typed in hands over its text when it loses the focus.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    downloadDesign(editorState().design);
  },
};
export const THEME: Action = {
  label: "Light or dark theme",
  menu: "View",
  group: "show",
  icon: SunMoon,
  run: () => togglePreference("dark"),
};

const zoom = { menu: "View", group: "zoom", onCanvas: true } as const;

export const APP_ACTIONS: Action[] = [
  { label: "New design", menu: "File", group: "open", icon: FilePlus, run: openBlank },
  {
    label: "My designs…",
    menu: "File",
    group: "open",
    icon: FolderClock,
    run: () => showDialog(<MyDesigns />),
  },
  EXAMPLES,
  SAVE,
  SHARE,
  { ...zoom, label: "Fit all", keys: ["Shift+1"], icon: Maximize, run: () => fitItems() },
  {
    ...zoom,
    label: "Fit selection",
    keys: ["Shift+2"],
    applies: ({ selection }) => selection.size > 0,
    run: () => fitItems(editorState().selection),
  },
  { ...zoom, label: "Zoom in", keys: ["Mod++", "Mod+="], run: () => void view.flow?.zoomIn() },
  { ...zoom, label: "Zoom out", keys: ["Mod+-"], run: () => void view.flow?.zoomOut() },
  {
    label: "Show or hide problems",
    menu: "View",
    group: "show",
    icon: ListChecks,
    run: () => listProblems(!useProblems.getState().listed),
  },
  { label: "Show or hide the minimap", menu: "View", group: "show", run: () => togglePreference("minimap") },
  { label: "Snap to the grid, or not", menu: "View", group: "show", run: () => togglePreference("snap") },
  THEME,
  {
    label: "Find a command…",
    menu: "Help",
    group: "help",
    keys: ["Mod+/", "Mod+K"],
    whileTyping: true,
    icon: Command,
    run: () => showDialog(<CommandPalette />),
  },
  {
    label: "Shortcuts and tips",
    menu: "Help",
    group: "help",
    keys: ["?"],
    icon: Keyboard,
    run: () => showDialog(<Shortcuts />),
  },
];
