import { useEffect, useEffectEvent, useState } from "react";
import type { SampleApi } from "../../../../workers/sample.ts";
import type { MonteCarloResult } from "../../../analyses/monte-carlo/result.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { WorkerClient } from "../../engine/worker-client.ts";
import { documents } from "../../storage/documents.ts";

export interface OpenedSample {
  number: number;
  /** The sample as a design of its own. */
  design?: Design;
  /** Opens that design. Absent when it is too large for a link. */
  link?: string;
  /** In each element of the bands. */
  power?: Float64Array[];
  /** Why one of these is missing. */
  fault?: string;
}

const spawn = (): Worker =>
  new Worker(new URL("../../../../workers/sample.ts", import.meta.url), { type: "module" });

/** Rebuilds a sample from the design that was run and its seed, and solves it for the elements of the bands. */
export function useSample(
  design: Design,
  analysis: string,
  result: MonteCarloResult,
  number: number | undefined,
): OpenedSample | undefined {
  const [opened, setOpened] = useState<OpenedSample & { from: Design }>();
  const [worker] = useState(() => new WorkerClient<SampleApi>(spawn));
  useEffect(() => () => worker.stop(), [worker]);
  // Every partial result of a run has the same grid and elements, and none of them should start this again.
  const gridOf = useEffectEvent(
    () => [result.bands.elements.map(({ name }) => name), result.frequency] as const,
  );

  useEffect(() => {
    if (number === undefined) return undefined;
    let [wanted, known] = [true, { number, from: design }];
    function learn(more: Partial<OpenedSample>): void {
      known = { ...known, ...more };
      if (wanted) setOpened(known);
    }
    const fault = (caught: unknown): void => learn({ fault: messageOf(caught) });
    const [elements, frequency] = gridOf();
    worker
      .call((api) => api.design(design, analysis, number))
      .then((sample) => {
        if (!wanted) return;
        learn({ design: sample });
        documents
          .call((api) => api.link(sample, location.origin + location.pathname))
          .then(({ link }) => learn({ link }), fault);
        if (elements.length > 0)
          worker
            .call((api) => api.power(sample, analysis, elements, frequency))
            .then((power) => learn({ power }), fault);
      }, fault);
    return () => void (wanted = false);
  }, [worker, design, analysis, number]);

  if (number === undefined) return undefined;
  return opened?.number === number && opened.from === design ? opened : { number };
}
