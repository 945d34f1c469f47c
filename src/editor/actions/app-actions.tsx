import {
  BookOpen,
  Command,
  Download,
  FilePlus,
  FolderClock,
  Keyboard,
  Link,
  Maximize,
  Spline,
  SunMoon,
} from "lucide-react";
import { lazy } from "react";
import { fitItems, view } from "../canvas/view.ts";
import { type Action, type Workspace, allWorkspaces } from "../extensions.ts";
import { CommandPalette, Shortcuts } from "../shell/help.tsx";
import { MyDesigns } from "../shell/my-designs.tsx";
import { Share } from "../shell/share.tsx";
import { showDialog } from "../state/messages.ts";
import { togglePreference, usePreferences } from "../state/preferences.ts";
import { listProblems, useProblems } from "../state/problems.ts";
import { CIRCUIT_WORKSPACE, editorState, showWorkspace } from "../state/store.ts";
import { openBlank } from "../storage/documents.ts";
import { downloadDesign } from "../ui/download.ts";
import { focusNextRegion, restoreFocus } from "../ui/focus.ts";

const Gallery = lazy(() => import("../shell/gallery.tsx"));

export const EXAMPLES: Action = {
  label: "Examples…",
  menu: "File",
  group: "open",
  icon: BookOpen,
  keywords: "gallery templates",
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
  keywords: "download json",
  run() {
    // A field that is being typed in hands over its text when it loses the focus.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    restoreFocus();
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

export const workspaceChoices = (): Pick<Workspace, "id" | "title" | "icon">[] => [
  { id: CIRCUIT_WORKSPACE, title: "Schematic", icon: Spline },
  ...allWorkspaces(),
];

export const workspaceActions = (): Action[] =>
  workspaceChoices().map(({ id, title, icon }, i) => ({
    label: `${title} view`,
    menu: "View",
    group: "workspace",
    keys: [`${i + 1}`],
    icon,
    run: () => showWorkspace(id),
  }));

const preference = (key: "minimap" | "snap", label: string): Action => ({
  label,
  menu: "View",
  group: "show",
  workspace: CIRCUIT_WORKSPACE,
  isOn: () => usePreferences.getState()[key],
  run: () => togglePreference(key),
});

const toRegion = (label: string, keys: string, direction: 1 | -1): Action => ({
  label,
  menu: "View",
  group: "focus",
  keys: [keys],
  keysOnly: true,
  whileTyping: true,
  run: () => focusNextRegion(direction),
});

const zoom = { menu: "View", group: "zoom", workspace: CIRCUIT_WORKSPACE } as const;

export const APP_ACTIONS: Action[] = [
  { label: "New design", menu: "File", group: "open", icon: FilePlus, run: openBlank },
  {
    label: "My designs…",
    menu: "File",
    group: "open",
    icon: FolderClock,
    keywords: "recent saved",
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
    label: "Show the problems",
    menu: "View",
    group: "show",
    isOn: () => useProblems.getState().listed,
    run: () => listProblems(!useProblems.getState().listed),
  },
  preference("minimap", "Show the minimap"),
  preference("snap", "Snap to the grid"),
  toRegion("Go to the next panel", "F6", 1),
  toRegion("Go to the previous panel", "Shift+F6", -1),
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
