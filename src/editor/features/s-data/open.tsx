import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { SDataFile } from "../../../../workers/files.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { type Band, describeBand } from "../../../design/band.ts";
import { covers } from "../../../design/grid.ts";
import { own } from "../../../design/names.ts";
import { quote } from "../../../design/problem.ts";
import type { AnalysisEntry, Design } from "../../../design/schema.ts";
import { stemOf } from "../../../formats/s-data/design.ts";
import { shortened } from "../../../schematic/caption.ts";
import type { Point } from "../../../schematic/geometry.ts";
import { isTyping } from "../../actions/keys.ts";
import { fitItems, freeSpot, reveal, view } from "../../canvas/view.ts";
import { checkNewName, freeKey } from "../../edits/records.ts";
import { attempt, toast } from "../../state/messages.ts";
import {
  edit,
  editorState,
  openCircuit,
  openCircuitName,
  showWorkspace,
  CIRCUIT_WORKSPACE,
  undo,
} from "../../state/store.ts";
import { openAsNew } from "../../storage/documents.ts";
import { Button } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/choice.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { giveFocus } from "../../ui/focus.ts";
import { Notice } from "../../ui/layout.tsx";
import { ask, dialogClosed } from "../files/ask.ts";
import type { Drop } from "../files/open.tsx";
import {
  type PartAddress,
  type PortMap,
  activateModels,
  givingModel,
  guessPortMap,
  partAt,
  portsOfPart,
  twinsOf,
} from "../models/edits.ts";
import { PortMapEditor, TwinsChoice } from "../models/port-map.tsx";
import { askedBand } from "./band.ts";
import { fillPlaceholders, placeholderFor, portsOfData } from "./edits.ts";
import { keepInLibrary } from "./library.ts";
import { dataNameFor } from "./names.ts";
import { addDataPart, adoptData, dataModel } from "./parts.ts";
import { Preview, useDraft } from "./preview.tsx";
import { previewWorker } from "./worker.ts";

interface Choice {
  /** As a new part, as parts of this file and all that follow, as a design of its own, or as the model of parts. */
  use: "part" | "all" | "design" | "skip" | { parts: PartAddress[]; ports: PortMap };
  name: string;
  data: StoredSData;
  keep: boolean;
  /** Moves the spectrum to the data's band. */
  movesRange: boolean;
}

function spectrumName({ analyses }: Design): string | undefined {
  const spectra = Object.keys(analyses).filter((name) => analyses[name].type === "spectrum");
  return spectra.find((name) => name === editorState().analysis) ?? spectra.at(0);
}

const overlap = (a: Band, b: Band): boolean => a.low <= b.high && b.low <= a.high;

interface ImportProps {
  file: SDataFile;
  firstName: string;
  /** The part that it was dropped on, or the placeholder that it is named after. */
  part: PartAddress | undefined;
  /** How many more files wait. */
  waiting: number;
  answer: (choice: Choice) => void;
}

function ImportDialog({ file, firstName, part, waiting, answer }: ImportProps): ReactElement {
  const [design] = useState(() => editorState().design);
  const draft = useDraft(file.stored, firstName);
  const { name, data, fault, summary } = draft;
  const [keep, setKeep] = useState(false);
  const [withTwins, setWithTwins] = useState(true);
  const [chosenRange, setMovesRange] = useState<boolean>();
  const [chosenPorts, setPorts] = useState<{ data: StoredSData["ports"]; map: PortMap }>();
  const twins = useMemo(() => (part ? twinsOf(design, part) : []), [design, part]);
  const dataPorts = portsOfData(design, data);
  const stillHolds =
    chosenPorts?.data.map((port) => port.name).join() === data.ports.map((port) => port.name).join();
  const ports = stillHolds ? chosenPorts.map : guessPortMap(part ? portsOfPart(design, part) : [], dataPorts);
  // Data with other ports than the part under it most likely landed there by chance.
  const fitsPart =
    part !== undefined &&
    (partAt(design, part).component === "placeholder" ||
      portsOfPart(design, part).length === dataPorts.length);

  const asked = useMemo(() => askedBand(design, spectrumName(design) ?? ""), [design]);
  const isShort = asked && summary && !(covers(summary.band, asked.low) && covers(summary.band, asked.high));
  const isEmpty = Object.keys(design.instances).length === 0;
  const movesRange = Boolean(isShort && (chosenRange ?? (isEmpty || !overlap(asked, summary.band))));

  // The main button is disabled until the data has been checked, so it cannot take the focus at once.
  const main = useRef<HTMLButtonElement>(null);
  const isChecked = summary !== undefined;
  useEffect(() => {
    if (isChecked && !isTyping(document.activeElement)) main.current?.focus();
  }, [isChecked]);

  const button = (label: string, use: Choice["use"], primary = false): ReactElement => (
    <Button
      ref={primary ? main : undefined}
      tone={primary ? "primary" : "plain"}
      disabled={use !== "skip" && (fault !== undefined || !summary)}
      onClick={() => answer({ use, name, data, keep, movesRange })}
    >
      {label}
    </Button>
  );
  const footer = (
    <>
      <Checkbox checked={keep} onChange={setKeep}>
        Keep in my library
      </Checkbox>
      <span className="grow" />
      {button(waiting > 0 ? "Skip" : "Cancel", "skip")}
      {waiting > 0 ? button(`Add all ${waiting + 1} files`, "all") : button("Open as a new design", "design")}
      {button("Add as a part", "part", !fitsPart)}
      {part && button("Use as its model", { parts: withTwins ? [part, ...twins] : [part], ports }, fitsPart)}
    </>
  );
  return (
    <Dialog
      title={`S data from ${quote(file.name)}${part ? `, for ${quote(part.name)}` : ""}`}
      size="large"
      footer={footer}
    >
      <Preview draft={draft} problems={file.problems} stated={file.stated} checkName={checkNewName}>
        {part && (
          <>
            <PortMapEditor
              design={design}
              part={part}
              ports={dataPorts}
              map={ports}
              onChange={(map) => setPorts({ data: data.ports, map })}
            />
            <TwinsChoice count={twins.length} checked={withTwins} onChange={setWithTwins} />
          </>
        )}
        {isShort && (
          <Notice severity="note">
            The data does not cover the spectrum's {describeBand(asked)}.
            <Checkbox checked={movesRange} onChange={setMovesRange}>
              Set the spectrum to the data's band
            </Checkbox>
          </Notice>
        )}
      </Preview>
    </Dialog>
  );
}

function setRange(design: Design, range: AnalysisEntry): void {
  const name = spectrumName(design) ?? freeKey("spectrum", design.analyses);
  const { wavelength: _, frequency: __, ...rest } = own(design.analyses, name) ?? range;
  design.analyses[name] = { ...rest, ...range };
}

async function carryOut({ use, name, data, keep, movesRange }: Choice, at: Point | undefined): Promise<void> {
  if (use === "design") {
    const design = await previewWorker.call((api) => api.designOfSData(data, name));
    await openAsNew({ design, problems: [] });
  } else {
    const range = movesRange ? await previewWorker.call((api) => api.spectrumOver(data)) : undefined;
    const [spot, { design: before }] = [at ?? freeSpot(), editorState()];
    showWorkspace(CIRCUIT_WORKSPACE);
    edit((design, circuit) => {
      if (range) setRange(design, range);
      if (typeof use === "string") return [addDataPart(design, circuit, name, data, spot)];
      const model = dataModel(adoptData(design, name, data));
      return activateModels(
        design,
        use.parts.map((part) => givingModel(before, part, model, use.ports)),
      );
    });
    giveFocus(view.element);
    // The next free spot is found among what has been drawn.
    await new Promise((resolve) => setTimeout(resolve));
    if (typeof use === "string") reveal(spot);
  }
  if (keep) attempt(() => keepInLibrary(name, data));
}

const named = (parts: PartAddress[]): string =>
  parts.length === 1 ? quote(parts[0].name) : `${parts.length} parts`;

/** Gives files to the placeholders that wait for them, as one undo step. Returns the other files. */
function fillAwaited(files: SDataFile[]): SDataFile[] {
  const filled = new Map<SDataFile, PartAddress[]>();
  edit((design) => {
    for (const file of files)
      filled.set(file, fillPlaceholders(design, file.name, stemOf(file.name), file.stored));
  });
  const used = files.filter((file) => filled.get(file)!.length > 0);
  const lines = used.flatMap((file) => [
    `${quote(shortened(file.name, 50))} is now the model of ${named(filled.get(file)!)}.`,
    ...file.problems.map(({ message }) => message),
  ]);
  const { design } = editorState();
  const action = { label: "Undo", run: () => editorState().design === design && undo() };
  if (used.length > 0) toast(lines.join("\n"), lines.length > used.length ? "warning" : "info", action);
  return files.filter((file) => !used.includes(file));
}

/** Fills the placeholders that wait for these files, and shows each of the others before it is used. */
export async function openSData(given: SDataFile[], drop: Drop): Promise<void> {
  const files = fillAwaited(given);
  let { at, part: under } = drop;
  let addsAll: Choice | undefined;
  for (const [i, file] of files.entries()) {
    await dialogClosed();
    const state = editorState();
    const exists = under !== undefined && own(openCircuit(state).instances, under);
    const part = exists
      ? { circuit: openCircuitName(state), name: under! }
      : placeholderFor(state.design, file.name);
    const name = dataNameFor(file.name, [
      ...files.map((other) => other.name),
      ...Object.values(state.design.data ?? {}).flatMap(({ source }) => source ?? []),
    ]);
    const choice = addsAll
      ? { ...addsAll, name, data: file.stored, movesRange: false }
      : await ask<Choice>((answer) => (
          <ImportDialog
            key={i}
            file={file}
            firstName={name}
            part={part}
            waiting={files.length - i - 1}
            answer={answer}
          />
        ));
    if (!choice) return;
    if (choice.use === "skip") continue;
    if (addsAll && file.problems.length > 0)
      toast(`${quote(file.name)}: ${file.problems[0].message}`, "warning");
    if (choice.use === "all") addsAll = choice;
    await carryOut(choice, exists ? undefined : at);
    [at, under] = [undefined, undefined];
  }
  if (addsAll) fitItems();
}
