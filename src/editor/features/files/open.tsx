import { proxy } from "comlink";
import type { ReadFile } from "../../../../workers/files.ts";
import { type Problem, messageOf, quote } from "../../../design/problem.ts";
import { type InputFile, UNCLEAR_UNIT, checkFileSize } from "../../../formats/file.ts";
import { AMBIGUOUS } from "../../../formats/measurement/types.ts";
import type { Point } from "../../../schematic/geometry.ts";
import { dismissToast, toast, useMessages } from "../../state/messages.ts";
import { editorState } from "../../state/store.ts";
import { openAsNew } from "../../storage/documents.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { ask, dialogClosed } from "./ask.ts";
import { runTask } from "./tasks.ts";

/** Where files were dropped: a point on the canvas, and the part there. */
export interface Drop {
  at?: Point;
  part?: string;
}

type Kind = ReadFile["kind"];
export type FileOf<K extends Kind> = Extract<ReadFile, { kind: K }>;

/**
 * What to do with the files of each kind, in the order in which that is done: those that start a design come
 * before those that go into it. A new kind of file is a case of `openFile` in formats/open.ts and a line here.
 */
const OPENERS: { [K in Kind]: (files: FileOf<K>[], drop: Drop) => Promise<unknown> } = {
  design: oneByOne(openAsNew),
  netlist: oneByOne(async (file) => (await import("../netlists/open.ts")).openNetlist(file)),
  layout: oneByOne(async (file) => (await import("../layout/files.tsx")).openLayoutFile(file)),
  guide: oneByOne(async (file, drop) => (await import("../netlists/guide-dialog.tsx")).openGuide(file, drop)),
  waveform: oneByOne(async (file, drop) => (await import("../time/open.ts")).openWaveform(file, drop)),
  "s-data": async (files, drop) => (await import("../s-data/open.tsx")).openSData(files, drop),
  measurement: oneByOne(async (file) => (await import("../measurements/open.tsx")).openMeasurement(file)),
};

function oneByOne<T>(
  open: (file: T, drop: Drop) => Promise<unknown>,
): (files: T[], drop: Drop) => Promise<void> {
  return async (files, drop) => {
    for (const file of files) {
      await dialogClosed();
      await open(file, drop);
    }
  };
}

const UNIT_CHOICES: Readonly<Record<string, string[]>> = {
  [UNCLEAR_UNIT.wavelength]: ["nm", "µm", "m"],
  [UNCLEAR_UNIT.frequency]: ["Hz", "kHz", "MHz", "GHz", "THz"],
};

/** Asks what the file does not say, and opens it with the answer. */
async function settle(file: InputFile, { code, message }: Problem, drop: Drop): Promise<void> {
  await dialogClosed();
  if (code === AMBIGUOUS) return (await import("../measurements/open.tsx")).askAboutMeasurement(file);
  const axisUnit = await ask<string>((answer) => (
    <Dialog
      title="Which unit is it?"
      footer={UNIT_CHOICES[code].map((unit) => (
        <Button key={unit} onClick={() => answer(unit)}>
          {unit}
        </Button>
      ))}
    >
      <p>{message.replace(/ Put it in the title.*/, "")}</p>
    </Dialog>
  ));
  if (axisUnit) await openAll(() => Promise.resolve([{ ...file, axisUnit }]), drop);
}

const FAULTS_SHOWN = 5;

function reportFaults(faults: string[]): void {
  const more =
    faults.length > FAULTS_SHOWN ? [`${faults.length - FAULTS_SHOWN} more could not be read.`] : [];
  if (faults.length > 0) toast([...faults.slice(0, FAULTS_SHOWN), ...more].join("\n"), "error");
}

async function openAll(load: (faults: string[]) => Promise<InputFile[]>, dropped: Drop): Promise<void> {
  const { opening, trail } = editorState();
  const faults: string[] = [];
  const read = await runTask("Reading…", async ({ worker, signal, report }) => {
    const files = await load(faults);
    signal.throwIfAborted();
    const onStart = (index: number): void =>
      report(`Reading ${quote(files[index].name)}…`, index > 0 ? index / files.length : undefined);
    return { files, ...(await worker.call((api) => api.open(files, proxy(onStart)))) };
  });
  if (!read) return;
  const canAsk = ({ code }: Problem): boolean => code === AMBIGUOUS || Object.hasOwn(UNIT_CHOICES, code);
  const broken = read.broken.map(({ name, problems: [problem] }) => ({ name, problem }));
  for (const { name, problem } of broken) {
    const named = problem.message.includes(quote(name)) ? "" : `${quote(name)}: `;
    if (!canAsk(problem)) faults.push(named + problem.message);
  }
  // What was said of earlier files would cover the dialogs of these.
  for (const { id, tone } of useMessages.getState().toasts) if (tone === "info") dismissToast(id);
  reportFaults(faults);
  // The place of the drop means nothing in another circuit.
  const drop = (): Drop =>
    editorState().opening === opening && editorState().trail === trail ? dropped : {};
  for (const [kind, open] of Object.entries(OPENERS)) {
    const files = read.opened.filter((file) => file.kind === kind);
    if (files.length > 0) await open(files as never, drop());
  }
  for (const { name, problem } of broken) {
    if (canAsk(problem))
      await settle(
        read.files.find((file) => file.name === name)!,
        problem,
        drop(),
      );
  }
}

async function bytesOf(file: File): Promise<Uint8Array> {
  checkFileSize(file.name, file.size);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${quote(file.name)} cannot be read. If it is a folder, drop the files that are in it.`);
  });
  return new Uint8Array(buffer);
}

/** Opens files that came together. Those that are broken are reported, and change nothing. */
export async function openFiles(files: readonly File[], drop: Drop): Promise<void> {
  if (files.length === 0) return;
  await openAll(async (faults) => {
    const loaded: InputFile[] = [];
    for (const file of files) {
      try {
        loaded.push({ name: file.name, bytes: await bytesOf(file) });
      } catch (caught) {
        faults.push(messageOf(caught));
      }
    }
    return loaded;
  }, drop);
}
