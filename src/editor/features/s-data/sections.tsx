import { BookmarkPlus, ChartSpline, Plus, X } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { StoredSData } from "../../../design/data-schema.ts";
import { own } from "../../../design/names.ts";
import { quote } from "../../../design/problem.ts";
import { plainMap, portsAfter } from "../../../formats/s-data/wave-map.ts";
import { checkNewName } from "../../edits/records.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { attempt, closeDialog, showDialog, toast } from "../../state/messages.ts";
import { edit, editorState, useEditor } from "../../state/store.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Hint, Notice, Section } from "../../ui/layout.tsx";
import { NameField } from "../../ui/text-field.tsx";
import { chooseAndOpen } from "../files/feature.tsx";
import { portsLeftOut } from "../models/edits.ts";
import { remapData, removeData, renameData, usersOf } from "./edits.ts";
import { keepInLibrary } from "./library.ts";
import { importedData } from "./parts.ts";
import { Findings, Preview, useDraft, useSummary } from "./preview.tsx";

const parts = (count: number): string => (count === 1 ? "1 part" : `${count} parts`);

function DataDialog({ name }: { name: string }): ReactElement {
  const [design] = useState(() => editorState().design);
  const draft = useDraft(design.data![name], name);
  const users = usersOf(design, name);
  const moves = Object.fromEntries(portsAfter(draft.map));
  const lost = new Set(users.flatMap((part) => portsLeftOut(design, part, moves)));
  function apply(): void {
    edit((edited) => {
      if (JSON.stringify(draft.map) !== JSON.stringify(plainMap(draft.original)))
        remapData(edited, name, draft.map);
      if (draft.name !== name) renameData(edited, name, draft.name);
    });
    closeDialog();
  }
  const footer = (
    <>
      <Button
        icon={BookmarkPlus}
        disabled={draft.fault !== undefined}
        onClick={() => attempt(() => keepInLibrary(draft.name, draft.data))}
      >
        Keep in my library
      </Button>
      <span className="grow" />
      <Button onClick={closeDialog}>Cancel</Button>
      <Button tone="primary" disabled={draft.fault !== undefined} onClick={() => attempt(apply)}>
        {users.length > 1 ? `Apply to ${parts(users.length)}` : "Apply"}
      </Button>
    </>
  );
  return (
    <Dialog title={`S data ${quote(name)}`} size="large" footer={footer}>
      <Preview draft={draft} checkName={(to) => to !== name && checkNewName(to, design.data)}>
        {lost.size > 0 && (
          <Notice severity="warning">
            Wires at {[...lost].join(", ")} will be removed with their ports.
          </Notice>
        )}
      </Preview>
    </Dialog>
  );
}

const preview = (name: string): void => showDialog(<DataDialog name={name} />);

function remove(name: string): void {
  const { length } = usersOf(editorState().design, name);
  edit((design) => removeData(design, name));
  if (length > 0)
    toast(
      `${parts(length)} used ${quote(name)}, and ${length === 1 ? "is now a placeholder" : "are now placeholders"} with the same wires.`,
    );
}

export function DataList(): ReactElement {
  const data = useEditor(({ design }) => design.data);
  const analyses = useEditor(({ design }) => design.analyses);
  return (
    <Section
      title="S data"
      tools={<IconButton icon={Plus} label="Add S data from a file" onClick={() => attempt(chooseAndOpen)} />}
    >
      {importedData({ data, analyses }).map(([name]) => (
        <div key={name} className="data-row">
          <NameField
            label={`Name of the data ${name}`}
            name={name}
            onRename={(to) => edit((design) => renameData(design, name, to))}
          />
          <IconButton icon={ChartSpline} label={`Preview ${name}`} onClick={() => preview(name)} />
          <IconButton icon={X} label={`Remove the data ${name}`} onClick={() => remove(name)} />
        </div>
      ))}
    </Section>
  );
}

function DataFacts({ name, data }: { name: string; data: StoredSData }): ReactElement {
  const { value, failure } = useSummary(data);
  return (
    <Section title="Data">
      {data.source && <Hint>From {data.source}</Hint>}
      {!failure && <Findings summary={value} />}
      <div>
        <Button icon={ChartSpline} onClick={() => preview(name)}>
          Preview and ports…
        </Button>
      </div>
    </Section>
  );
}

export function PartData({ instance: { settings } }: PartSectionProps): ReactElement | null {
  const name = typeof settings?.data === "string" ? settings.data : "";
  const data = useEditor(({ design }) => own(design.data, name));
  return data ? <DataFacts name={name} data={data} /> : null;
}
