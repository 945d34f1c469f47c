import { type ReactElement, useState } from "react";
import { componentOf } from "../../components/lookup.ts";
import { splitPortReference } from "../../design/names.ts";
import type { Design } from "../../design/schema.ts";
import { type Anchor, EXTERNAL_PORT, placePort } from "../../schematic/geometry.ts";
import { wirePath } from "../../schematic/wire.ts";
import { boundsOf } from "../edits/parts.ts";
import { FEATURES } from "../extensions.ts";
import { attempt, closeDialog } from "../state/messages.ts";
import { openExample, readText } from "../storage/documents.ts";
import { EXAMPLES, TOPICS } from "../storage/examples.ts";
import { Dialog } from "../ui/dialog.tsx";
import { Hint, Notice } from "../ui/layout.tsx";
import { SearchBox, bestMatches } from "../ui/search.tsx";
import { SymbolShapes } from "../ui/symbol.tsx";
import { useAsync } from "../ui/use-async.ts";
import "./gallery.css";

interface Example {
  id: string;
  design: Design;
}

const fetchAll = (): Promise<Example[]> =>
  Promise.all(
    [...EXAMPLES].map(async ([id, fetchText]) => ({
      id,
      design: (await readText(await fetchText())).design,
    })),
  );

/** An example that no topic names comes last, so that none is lost. */
function byTopic(examples: Example[]): [topic: string, members: Example[]][] {
  const named = Object.values(TOPICS).flat();
  const others = examples.map(({ id }) => id).filter((id) => !named.includes(id));
  return Object.entries({ ...TOPICS, More: others })
    .map(([topic, ids]): [string, Example[]] => [
      topic,
      ids.flatMap((id) => examples.filter((example) => example.id === id)),
    ])
    .filter(([, members]) => members.length > 0);
}

function Thumbnail({ design }: { design: Design }): ReactElement | null {
  const { schematic, connections, ports } = design;
  if (!schematic || Object.keys(design.instances).length === 0) {
    // Each feature draws the design or gives nothing, and the first picture is the one that shows.
    return (
      <>
        {FEATURES.toReversed().map(({ Thumbnail: Other }, i) => Other && <Other key={i} design={design} />)}
      </>
    );
  }
  const anchor = (reference: string): Anchor => {
    const { instance, port } = splitPortReference(reference);
    return placePort(
      componentOf(design, design, instance).ports.find(({ name }) => name === port)!,
      schematic.parts[instance],
    );
  };
  const wires = [
    ...Object.entries(connections).map(([from, to]) => wirePath(anchor(from), anchor(to))),
    ...Object.entries(ports).map(([name, to]) =>
      wirePath(placePort(EXTERNAL_PORT.port, schematic.ports[name]), anchor(to)),
    ),
  ];
  const placed = [
    ...Object.entries(schematic.parts).map(([name, at]) => ({
      at,
      symbol: componentOf(design, design, name).symbol,
    })),
    ...Object.values(schematic.ports).map((at) => ({ at, symbol: EXTERNAL_PORT.symbol })),
  ];
  const { low, high } = boundsOf(placed.map(({ at }) => at));
  return (
    <svg viewBox={`${low.x - 70} ${low.y - 60} ${high.x - low.x + 140} ${high.y - low.y + 120}`} aria-hidden>
      <path className="wire" d={wires.map(({ d }) => d).join("")} />
      {placed.map(({ at, symbol }, i) => (
        <g key={i} transform={`translate(${at.x} ${at.y})`}>
          <SymbolShapes symbol={symbol} orientation={at} />
        </g>
      ))}
    </svg>
  );
}

function open(id: string): void {
  closeDialog();
  attempt(() => openExample(id));
}

export default function Gallery(): ReactElement {
  const { value: examples, failure } = useAsync(fetchAll);
  const [query, setQuery] = useState("");
  const topics = byTopic(examples ?? []);
  const found = bestMatches(
    topics.flatMap(([topic, members]) => members.map((example) => ({ ...example, topic }))),
    query,
    ({ design, topic }) => [design.name, design.description ?? "", topic],
  );
  const shown = query.trim() ? [["Matches", found] as const] : topics;
  return (
    <Dialog title="Examples" size="large">
      <SearchBox
        label="Search examples"
        query={query}
        onChange={setQuery}
        onAccept={() => found.length > 0 && open(found[0].id)}
      />
      {!examples && !failure && <Hint>Loading…</Hint>}
      {failure && <Notice severity="error">The examples could not be loaded: {failure}</Notice>}
      {examples &&
        shown.map(([topic, members]) => (
          <section key={topic} className="gallery-topic" aria-label={topic}>
            <h3>{members.length > 0 ? topic : "No example matches."}</h3>
            <ul className="gallery">
              {members.map(({ id, design }) => (
                <li key={id}>
                  <button type="button" onClick={() => open(id)}>
                    <span className="thumbnail">
                      <Thumbnail design={design} />
                    </span>
                    <b>{design.name}</b>
                    <small>{design.description}</small>
                  </button>
                </li>
              ))}
            </ul>
          </section>
        ))}
    </Dialog>
  );
}
