import { type ReactElement, useEffect, useState } from "react";
import { isError, messageOf } from "../../../../design/problem.ts";
import type { Design } from "../../../../design/schema.ts";
import { LatestOnly } from "../../../engine/latest.ts";
import { Stopped } from "../../../engine/worker-client.ts";
import { useSolvedDesign, withoutDrawing } from "../../../state/solved-design.ts";
import { useEditor } from "../../../state/store.ts";
import { Notice, Row } from "../../../ui/layout.tsx";
import { usualWavelength } from "../../modes/settings.ts";
import { lengthText } from "../words.ts";
import { newLayoutWorker } from "../worker.ts";

/** It may solve modes, which must not hold up the drawing. */
const worker = newLayoutWorker();

/** ∫ n_eff ds along a route, where the routing gives an index. */
export function EffectiveLength({ id }: { id: string }): ReactElement | null {
  const design = useSolvedDesign();
  const name = useEditor(({ trail }) => [...trail, id].join("/"));
  const [outcome, setOutcome] = useState<{ of: Design; text?: string; failure?: string }>();
  const [queue] = useState(
    () =>
      new LatestOnly<{ of: Design; route: string }>({
        async run({ of, route }) {
          try {
            const { at, routes, problems } = await worker.call((api) =>
              api.lengths(withoutDrawing(of), usualWavelength(of)),
            );
            const length = routes.find((found) => found.name === route)?.effectiveLength;
            if (length === undefined) setOutcome({ of, failure: problems.find(isError)?.message });
            else setOutcome({ of, text: `${lengthText(length)} µm at ${lengthText(at)} µm` });
          } catch (caught) {
            if (!(caught instanceof Stopped)) setOutcome({ of, failure: messageOf(caught) });
          }
        },
        cancel: () => undefined,
        kill: () => worker.stop(),
      }),
  );
  useEffect(() => {
    if (design.routing?.index) queue.submit({ of: design, route: name });
  }, [queue, design, name]);
  useEffect(() => () => queue.cancel(), [queue]);
  if (!design.routing?.index) return null;
  if (outcome?.failure) return <Notice severity="warning">{outcome.failure}</Notice>;
  return (
    <Row label="effective length" help="The integral of n_eff along the centre line.">
      <output
        aria-label="Effective length of the route"
        className={outcome?.of === design ? undefined : "hint"}
      >
        {outcome ? (outcome.text ?? "none") : "Solving…"}
      </output>
    </Row>
  );
}
