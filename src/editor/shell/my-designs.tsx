import { Download, FilePlus, Trash2 } from "lucide-react";
import { type ReactElement, useState } from "react";
import { FEATURES } from "../extensions.ts";
import { attempt, closeDialog, toast } from "../state/messages.ts";
import { saveNow, useSaving } from "../storage/autosave.ts";
import {
  type DesignSummary,
  deleteDesign,
  fetchDesign,
  listDesigns,
  storeDesign,
} from "../storage/database.ts";
import { openBlank, openStored } from "../storage/documents.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { download, fileStem } from "../ui/download.ts";
import { Hint, Notice } from "../ui/layout.tsx";
import { useAsync } from "../ui/use-async.ts";

const newListing = () => (): Promise<DesignSummary[]> => saveNow().then(listDesigns);

async function saveStored({ id, name }: DesignSummary): Promise<void> {
  const stored = await fetchDesign(id);
  if (stored) download(`${fileStem(name)}.etalon.json`, stored.text, "application/json");
}

function leaveFor(open: () => Promise<void>): void {
  closeDialog();
  attempt(open);
}

export function MyDesigns(): ReactElement {
  const [listing, setListing] = useState(newListing);
  const { value: designs, failure } = useAsync(listing);
  const openId = useSaving(({ id }) => id);

  async function remove({ id, name }: DesignSummary): Promise<void> {
    const stored = await fetchDesign(id);
    if (id === openId) await openBlank();
    await deleteDesign(id);
    setListing(newListing);
    const undos = await Promise.all(FEATURES.flatMap(({ forgetDesign }) => forgetDesign?.(id) ?? []));
    const restore = async (): Promise<void> => {
      if (stored) await storeDesign(stored.summary, stored.text);
      await Promise.all(undos.map((undo) => undo()));
      setListing(newListing);
    };
    toast(`Deleted "${name}".`, "info", { label: "Undo", run: () => attempt(restore) });
  }

  const create = (
    <Button icon={FilePlus} onClick={() => leaveFor(openBlank)}>
      New design
    </Button>
  );
  return (
    <Dialog title="My designs" size="medium" footer={create}>
      <Hint>
        Designs are saved in this browser as you edit. Clearing the site's data removes them, so keep files of
        those that matter.
      </Hint>
      {failure && <Notice severity="error">The browser's storage cannot be read: {failure}</Notice>}
      {designs?.length === 0 && (
        <Notice severity="note">Nothing yet. A design appears here with its first edit.</Notice>
      )}
      <ul className="design-list">
        {designs?.map((design) => (
          <li key={design.id}>
            <button
              type="button"
              aria-current={design.id === openId}
              onClick={() => leaveFor(() => openStored(design.id))}
            >
              <b>{design.name || "Untitled"}</b>
              <small>
                {design.parts} {design.parts === 1 ? "part" : "parts"} ·{" "}
                {new Date(design.updated).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}
                {design.id === openId && " · open"}
              </small>
            </button>
            <IconButton
              icon={Download}
              label={`Save ${design.name} to a file`}
              onClick={() => attempt(() => saveStored(design))}
            />
            <IconButton
              icon={Trash2}
              label={`Delete ${design.name}`}
              onClick={() => attempt(() => remove(design))}
            />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
