import { FolderOpen } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import type { Port } from "../../../components/types.ts";
import { BUILT_IN } from "../../../components/registry.ts";
import type { StoredSData } from "../../../design/data-schema.ts";
import { quote } from "../../../design/problem.ts";
import type { Design } from "../../../design/schema.ts";
import { initialSettings } from "../../edits/parts.ts";
import { attempt, closeDialog } from "../../state/messages.ts";
import { edit, editorState } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Hint, Row } from "../../ui/layout.tsx";
import { SymbolIcon } from "../../ui/symbol.tsx";
import { chooseAndOpen } from "../files/feature.tsx";
import { adoptData, dataModel, importedData } from "../s-data/parts.ts";
import { useLibrary } from "../s-data/library.ts";
import { solvedParts } from "../wave/model.ts";
import {
  type Model,
  type PartAddress,
  type PortMap,
  activateModels,
  componentOfModel,
  givingModel,
  guessPortMap,
  partAt,
  portMapTo,
  portsOfPart,
  twinsOf,
} from "./edits.ts";
import { PortMapEditor, TwinsChoice } from "./port-map.tsx";

interface Candidate {
  group: string;
  title: string;
  model: Model;
  /** Data of the user's library, which goes into the design with the model. */
  data?: StoredSData;
}

const componentOfCandidate = (
  design: Design,
  { model, title, data }: Candidate,
): ReturnType<typeof componentOfModel> =>
  componentOfModel(data ? { ...design, data: { [title]: data } } : design, model);

/** Every model that the part could have. Those with as many ports as it come first in each group. */
function candidatesFor(
  design: Design,
  part: PartAddress,
  library: ReadonlyMap<string, StoredSData>,
): Candidate[] {
  // A ring's unwired drive does not keep four-port data from fitting it.
  const countOf = (ports: readonly Port[]): number =>
    ports.filter(({ kind }) => kind === "optical").length || ports.length;
  const count = countOf(portsOfPart(design, part));
  const fits = (candidate: Candidate): boolean =>
    countOf(componentOfCandidate(design, candidate).ports) === count;
  const components = BUILT_IN.filter(({ hidden }) => !hidden).map((component) => ({
    group: "Other components",
    title: component.title,
    model: { component: component.name, settings: initialSettings(design, component) },
  }));
  return [
    ...solvedParts(design).map(([title, model]) => ({ group: "Field solves", title, model })),
    ...importedData(design).map(([title]) => ({
      group: "S data in this design",
      title,
      model: dataModel(title),
    })),
    ...Array.from(library, ([title, data]) => ({
      group: "My library",
      title,
      model: dataModel(title),
      data,
    })),
    ...components
      .filter(fits)
      .map((one) => ({ ...one, group: `Components with ${count} ${count === 1 ? "port" : "ports"}` })),
    ...Object.keys(design.subcircuits ?? {})
      .filter((name) => name !== part.circuit)
      .map((title) => ({ group: "Subcircuits", title, model: { component: title } })),
    ...components.filter((one) => !fits(one)),
  ];
}

/** It opens on the field solve named `solve`, if one is given. */
export function AddModelDialog({ part, solve }: { part: PartAddress; solve?: string }): ReactElement {
  const [design] = useState(() => editorState().design);
  const library = useLibrary((state) => state.parts);
  const candidates = useMemo(() => candidatesFor(design, part, library), [design, part, library]);
  const [index, setIndex] = useState(() =>
    Math.max(
      solvedParts(design).findIndex(([name]) => name === solve),
      0,
    ),
  );
  const [chosenMap, setMap] = useState<PortMap>();
  const [withTwins, setWithTwins] = useState(true);
  const candidate = candidates[index];
  const component = componentOfCandidate(design, candidate);
  const map = chosenMap ?? guessPortMap(portsOfPart(design, part), component.ports);
  const twins = useMemo(() => twinsOf(design, part), [design, part]);

  function add(): void {
    edit((draft) => {
      const { data, title } = candidate;
      const model = data ? dataModel(adoptData(draft, title, data)) : candidate.model;
      const parts = withTwins ? [part, ...twins] : [part];
      activateModels(
        draft,
        parts.map((one) => givingModel(design, one, model, map)),
      );
    });
    closeDialog();
  }

  function fromFile(): void {
    closeDialog();
    attempt(() => chooseAndOpen({ part: part.name }));
  }

  const footer = (
    <>
      <Button icon={FolderOpen} onClick={fromFile}>
        S data from a file…
      </Button>
      <span className="grow" />
      <Button onClick={closeDialog}>Cancel</Button>
      <Button tone="primary" onClick={() => attempt(add)}>
        Use this model
      </Button>
    </>
  );
  return (
    <Dialog title={`A model for ${quote(part.name)}`} footer={footer}>
      <Row label="Model">
        <select
          aria-label="Model"
          value={index}
          onChange={(event) => {
            setIndex(Number(event.target.value));
            setMap(undefined);
          }}
        >
          {[...new Set(candidates.map(({ group }) => group))].map((group) => (
            <optgroup key={group} label={group}>
              {candidates.map(
                (one, i) =>
                  one.group === group && (
                    <option key={i} value={i}>
                      {one.title}
                    </option>
                  ),
              )}
            </optgroup>
          ))}
        </select>
      </Row>
      <div className="model-summary">
        <SymbolIcon symbol={component.symbol} />
        <Hint>{component.summary}</Hint>
      </div>
      <PortMapEditor design={design} part={part} ports={component.ports} map={map} onChange={setMap} />
      <TwinsChoice count={twins.length} checked={withTwins} onChange={setWithTwins} />
    </Dialog>
  );
}

/** Shows how the wires would go over to one of a part's other models, and switches to it. */
export function SwitchModelDialog({ part, index }: { part: PartAddress; index: number }): ReactElement {
  const [design] = useState(() => editorState().design);
  const model = partAt(design, part).alternatives![index];
  const [map, setMap] = useState(() => portMapTo(design, part, model));
  function change(): void {
    edit((draft) => activateModels(draft, [{ part, model, ports: map, replaces: index }]));
    closeDialog();
  }
  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button tone="primary" onClick={() => attempt(change)}>
        Switch to this model
      </Button>
    </>
  );
  return (
    <Dialog title={`The wires of ${quote(part.name)}`} footer={footer}>
      <PortMapEditor
        design={design}
        part={part}
        ports={componentOfModel(design, model).ports}
        map={map}
        onChange={setMap}
      />
    </Dialog>
  );
}
