import { useEffect } from "react";
import { create } from "zustand";
import { own } from "../../../design/names.ts";
import type { Design } from "../../../design/schema.ts";
import { LatestOnly } from "../../engine/latest.ts";
import { Stopped, problemsOfFailure } from "../../engine/worker-client.ts";
import { useSolvedDesign, withoutDrawing } from "../../state/solved-design.ts";
import { useEditor } from "../../state/store.ts";
import type { Inspection } from "./inspect.ts";
import { readsTheSame, solveNamed } from "./model.ts";
import { newWaveWorker } from "./worker.ts";

type Inspected = Inspection & { design: Design };

const useInspections = create<{ all: ReadonlyMap<string, Inspected> }>(() => ({ all: new Map() }));

const looksTheSame = (a: Design, b: Design, name: string): boolean =>
  readsTheSame(a, b, name) && own(a.data, name) === own(b.data, name);

class Inspector {
  private readonly worker = newWaveWorker();
  private asked: Design | undefined;
  private readonly queue = new LatestOnly<Design>({
    run: (design) => this.run(design),
    cancel: () => undefined,
    kill: () => this.worker.stop(),
  });

  constructor(private readonly name: string) {}

  ask(design: Design): void {
    if (this.asked && looksTheSame(this.asked, design, this.name)) return;
    this.asked = design;
    this.queue.submit(design);
  }

  private async run(design: Design): Promise<void> {
    const { name } = this;
    let found: Inspection;
    try {
      found = await this.worker.call((api) => api.inspect(withoutDrawing(design), name));
    } catch (caught) {
      if (caught instanceof Stopped) return;
      found = { errors: problemsOfFailure(caught), cellPorts: [] };
    }
    // The last picture and its ports stay behind an error, so that the form can mend it.
    useInspections.setState(({ all }) => ({
      all: new Map(all).set(name, { preview: all.get(name)?.preview, ...found, design }),
    }));
  }

  close(): void {
    this.queue.cancel();
    this.worker.stop();
  }
}

const inspectors = new Map<string, Inspector>();

useEditor.subscribe(({ opening, design }, before) => {
  for (const [name, inspector] of inspectors) {
    if (opening === before.opening && solveNamed(design, name)) continue;
    inspector.close();
    inspectors.delete(name);
    useInspections.setState(({ all }) => ({ all: new Map([...all].filter(([other]) => other !== name)) }));
  }
});

/** The newest inspection of a solve. Until `isCurrent` it is of an earlier design. */
export function useInspection(name: string): { inspection?: Inspection; isCurrent: boolean } {
  const design = useSolvedDesign();
  useEffect(() => {
    if (!solveNamed(design, name)) return;
    if (!inspectors.has(name)) inspectors.set(name, new Inspector(name));
    inspectors.get(name)!.ask(design);
  }, [design, name]);
  const inspection = useInspections(({ all }) => all.get(name));
  return { inspection, isCurrent: inspection !== undefined && looksTheSame(inspection.design, design, name) };
}
