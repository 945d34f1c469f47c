import type { AnalysisEntry } from "../../design/schema.ts";
import { freeKey } from "../edits/records.ts";
import { findAnalysisUi } from "../extensions.ts";
import { edit, editorState, showAnalysis } from "../state/store.ts";

/** Adds an analysis, with its usual first settings unless some are given, and opens its tab. Returns its name. */
export function addAnalysis(type: string, settings?: AnalysisEntry): string {
  const { design } = editorState();
  const [name, entry] = [freeKey(type, design.analyses), settings ?? findAnalysisUi(type)!.create(design)];
  edit((draft) => void (draft.analyses[name] = entry));
  showAnalysis(name);
  return name;
}
