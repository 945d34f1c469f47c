import type { ReactElement } from "react";
import { LIMITS } from "../../design/limits.ts";
import { ActionButton } from "../actions/action-button.tsx";
import { ActionMenu, MENUS } from "../actions/action-menu.tsx";
import { EXAMPLES, SAVE, SHARE, THEME, workspaceChoices } from "../actions/app-actions.tsx";
import { REDO, UNDO } from "../actions/edit-actions.ts";
import { edit, showWorkspace, useEditor } from "../state/store.ts";
import { saveNow, useSaving } from "../storage/autosave.ts";
import { Button } from "../ui/button.tsx";
import { Notice } from "../ui/layout.tsx";
import { NameField } from "../ui/text-field.tsx";

const STATUS_WORDS = {
  untouched: "",
  saving: "Saving…",
  saved: "Saved in this browser",
  failed: "Not saved",
};

function WorkspaceSwitch(): ReactElement {
  const open = useEditor(({ workspace }) => workspace);
  return (
    <div className="segmented" role="group" aria-label="Workspace">
      {workspaceChoices().map(({ id, title, icon: Icon }, i) => (
        <button
          key={id}
          type="button"
          aria-label={title}
          title={`${title} (${i + 1})`}
          aria-pressed={id === open}
          onClick={() => showWorkspace(id)}
        >
          <Icon size={14} aria-hidden />
          <span className="wide-only">{title}</span>
        </button>
      ))}
    </div>
  );
}

export function Toolbar(): ReactElement {
  const name = useEditor(({ design }) => design.name);
  const opening = useEditor((state) => state.opening);
  const status = useSaving((saving) => saving.status);
  return (
    <>
      <title>{`${name} · Etalon`}</title>
      <nav aria-label="Menus">
        {MENUS.map((menu) => (
          <ActionMenu key={menu} name={menu} />
        ))}
      </nav>
      <span className="inline wide-only">
        <ActionButton action={UNDO} />
        <ActionButton action={REDO} />
      </span>
      <NameField
        key={opening}
        label="Design name"
        className="design-name"
        name={name}
        onRename={(to) => edit((design) => void (design.name = to.slice(0, LIMITS.nameLength) || "Untitled"))}
      />
      <span className={`save-status wide-only ${status}`} role="status">
        {STATUS_WORDS[status]}
      </span>
      <WorkspaceSwitch />
      <ActionButton action={EXAMPLES} text="Examples" tone="quiet" className="wide-only" />
      <ActionButton action={THEME} className="wide-only" />
      <ActionButton action={SHARE} text="Share" tone="primary" />
    </>
  );
}

export function SaveFailure(): ReactElement | null {
  const { status, reason } = useSaving();
  if (status !== "failed") return null;
  return (
    <Notice severity="error">
      <span className="inline">
        {reason} Your latest changes are only in this tab. Save them to a file, or delete some of My designs.
        <ActionButton action={SAVE} text={SAVE.label} />
        <Button onClick={() => void saveNow(true)}>Try again</Button>
      </span>
    </Notice>
  );
}
