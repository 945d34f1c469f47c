import type { InverseSettings } from "../../../analyses/wave/inverse-settings.ts";
import type { InverseResult, InverseVariable } from "../../../analyses/wave/result.ts";
import { own } from "../../../design/names.ts";
import { fail, quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { clamp } from "../../../numerics/real.ts";
import { startRun } from "../../engine/runs.ts";
import { toast } from "../../state/messages.ts";
import { withoutDrawing } from "../../state/solved-design.ts";
import { commit, editorState } from "../../state/store.ts";
import { download, fileStem } from "../../ui/download.ts";
import { readsTheSame } from "../wave/model.ts";
import { waveTask } from "../wave/worker.ts";

/** Six digits are far finer than a mask's grid, can be read in a field, and keep a link short. */
const valueOf = ({ start, best, min, max }: InverseVariable): number =>
  best === start ? best : clamp(Number(best.toPrecision(6)), min, max);

export const withBest = (design: Design, { variables }: InverseResult): Design => ({
  ...design,
  parameters: {
    ...design.parameters,
    ...Object.fromEntries(variables.map((variable) => [variable.parameter, valueOf(variable)])),
  },
});

export const isApplied = ({ parameters }: Design, { variables }: InverseResult): boolean =>
  variables.every((variable) => own(parameters, variable.parameter) === valueOf(variable));

export function applyBest(result: InverseResult): void {
  const { design } = editorState();
  const lost = result.variables.find(({ parameter }) => own(design.parameters, parameter) === undefined);
  if (lost) fail("unknown-parameter", `The design no longer has the parameter ${quote(lost.parameter)}.`);
  commit(withBest(design, result));
  toast("The best values were applied. Undo takes them all back.");
}

/** Whether a run is still about the design as it stands. Applying its best, or asking for more steps, is no change. */
export function isAbout(ran: Design, design: Design, name: string, result: InverseResult): boolean {
  const varied = new Set(result.variables.map(({ parameter }) => parameter));
  const problemIn = ({ parameters, analyses }: Design): string =>
    JSON.stringify([
      Object.entries(parameters).filter(([parameter]) => !varied.has(parameter)),
      { ...analyses[name], steps: undefined, resume: undefined },
    ]);
  return (
    readsTheSame(ran, { ...design, parameters: ran.parameters }, result.solve) &&
    problemIn(ran) === problemIn(design)
  );
}

/** Goes on from the last step, up to the steps that the form asks for now. */
export function resume(ran: Design, name: string, { state }: InverseResult): void {
  const { steps } = editorState().design.analyses[name] as InverseSettings;
  startRun(name, {
    ...ran,
    analyses: { ...ran.analyses, [name]: { ...ran.analyses[name], steps, resume: state } },
  });
}

export async function exportBest(ran: Design, result: InverseResult): Promise<void> {
  const best = withoutDrawing(withBest(ran, result));
  const bytes = await waveTask("Writing the file…", (api) => api.writeGds(best, result.cell));
  if (bytes)
    download(`${fileStem(result.cell)}.gds`, bytes as Uint8Array<ArrayBuffer>, "application/octet-stream");
}
