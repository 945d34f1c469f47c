import { create } from "zustand";
import type * as Panels from "../shell/panels.tsx";

/** The part of the editor that is loaded after the canvas. Until then its members are missing. */
export const usePanels = create<Partial<typeof Panels>>(() => ({}));
