import type { SectionsApi } from "../../../../workers/sections.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { Stopped, WorkerClient, problemsOfFailure } from "../../engine/worker-client.ts";
import { reportProblems } from "../../state/problems.ts";
import { type EditorState, editorState, showWorkspace, useEditor } from "../../state/store.ts";
import type { Devices } from "./check.ts";
import { DEVICE_WORKSPACE, FRESH, sectionSolvedBy, useDevice } from "./state.ts";

const worker = new WorkerClient<SectionsApi>(
  () => new Worker(new URL("../../../../workers/sections.ts", import.meta.url), { type: "module" }),
);

const queue = new LatestOnly<Devices>({
  async run(devices) {
    try {
      const isEmpty = !devices.cross_sections && !devices.materials;
      reportProblems(isEmpty ? [] : await worker.call((api) => api.check(devices)), "device");
    } catch (caught) {
      if (!(caught instanceof Stopped)) reportProblems(problemsOfFailure(caught), "device");
    }
  },
  cancel: () => undefined,
  kill: () => worker.stop(),
});

function follow({ design, opening }: EditorState, before?: EditorState): void {
  const { parameters, cross_sections, materials, analyses } = design;
  const devices: Devices = { parameters, cross_sections, materials, ...(cross_sections && { analyses }) };
  const isNew = opening !== before?.opening;
  if (
    isNew ||
    Object.entries(devices).some(([key, value]) => value !== before.design[key as keyof Devices])
  ) {
    queue.submit(devices);
  }
  if (!isNew) return;
  useDevice.setState({ ...FRESH, chosen: sectionSolvedBy(design, Object.keys(design.analyses).at(0)) });
  if (Object.keys(design.instances).length === 0 && Object.keys(cross_sections ?? {}).length > 0) {
    showWorkspace(DEVICE_WORKSPACE);
  }
}

/** Checks the sections after each edit, and opens a design that has no circuit on them. Returns how to stop. */
export function watchDevices(): () => void {
  follow(editorState());
  return useEditor.subscribe(follow);
}
