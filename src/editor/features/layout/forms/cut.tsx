import { X } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { formatNumber } from "../../../../design/format-number.ts";
import { messageOf } from "../../../../design/problem.ts";
import type { CutPiece } from "../../../../layout/cut.ts";
import type { Port } from "../../../../layout/model.ts";
import { direction } from "../../../../layout/transform.ts";
import { LatestOnly } from "../../../engine/latest.ts";
import { Stopped } from "../../../engine/worker-client.ts";
import { attempt } from "../../../state/messages.ts";
import { useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Fold, Hint, Notice, Row, Section } from "../../../ui/layout.tsx";
import { NumberField } from "../../../ui/scalar-field.tsx";
import { roundStep, tidy } from "../../device/viewport.ts";
import { materialColour } from "../../materials/colours.ts";
import { MaterialSwatch } from "../../materials/pickers.tsx";
import { chooseTool } from "../actions.ts";
import { openInModeSolver } from "../commands.ts";
import type { Line, Overview } from "../geometry/overview.ts";
import { layoutKey } from "../keys.ts";
import { useLayout, useSelectedKeys } from "../state.ts";
import { lengthText } from "../words.ts";
import { viewer } from "../worker.ts";

/** Across a port, as wide as its port spec's window. */
function lineAcross({ x, y, angle, width, spec: name }: Port, { technology }: Overview): Line {
  const spec = technology.portSpecs.get(name ?? "");
  const half = (width + (spec ? spec.width - spec.profiles[0].width : 2)) / 2;
  const [cos, sin] = direction(angle);
  return [
    [x + half * sin, y - half * cos],
    [x - half * sin, y + half * cos],
  ];
}

interface Cut {
  length: number;
  pieces: CutPiece[];
}

const [LEFT, WIDTH, HEIGHT] = [40, 238, 84];

/** Round values from `low` to `high`, at least so many pixels apart. */
function ticks(low: number, high: number, scale: number, pixels: number): number[] {
  const step = roundStep({ scale, width: 0, height: 0, centre: { x: 0, y: 0 } }, pixels);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) =>
    tidy((first + i) * step),
  );
}

function CutPicture({ cut, overview, ends }: { cut: Cut; overview: Overview; ends: boolean }): ReactElement {
  const design = useEditor((state) => state.design);
  const { background, extrusions } = overview.technology;
  const met = extrusions.filter(({ name }) => cut.pieces.some((piece) => piece.name === name));
  const heights = met.flatMap(({ bottom, top }) => [bottom, top]).filter(Number.isFinite);
  const [lowest, highest] = heights.length > 0 ? [Math.min(...heights), Math.max(...heights)] : [0, 0.22];
  const [across, depth] = [WIDTH / cut.length, Math.max(highest - lowest, 0.05)];
  // To scale, unless that would leave too little to see or would not fit.
  const up = across * depth > 10 && across * depth < 0.9 * HEIGHT ? across : (0.55 * HEIGHT) / depth;
  const top = (lowest + highest + HEIGHT / up) / 2;
  const fill = (material: string): { fill: string } => ({ fill: materialColour(design, material) });
  const [along, levels] = [ticks(0, cut.length, across, 36), ticks(top - HEIGHT / up, top, up, 18)];
  const marks = [
    ...along.map((s) => `M${s * across} ${HEIGHT}v3`),
    ...levels.map((z) => `M0 ${(top - z) * up}h-3`),
  ];
  return (
    <svg
      className="layout-section"
      viewBox={`${-LEFT} -2 ${LEFT + WIDTH + 2} ${HEIGHT + 30}`}
      role="img"
      aria-label="The materials under the line"
    >
      <svg width={WIDTH} height={HEIGHT}>
        <rect width={WIDTH} height={HEIGHT} style={fill(background)} />
        {cut.pieces.map(({ name, material, points }, i) => (
          <polygon
            key={i}
            data-solid={name}
            style={fill(material)}
            points={points.map(([s, z]) => `${s * across},${(top - z) * up}`).join(" ")}
          />
        ))}
      </svg>
      <path className="frame" d={`M0 0H${WIDTH}V${HEIGHT}H0Z${marks.join("")}`} />
      {along.map((s) => (
        <text key={s} x={s * across} y={HEIGHT + 14} textAnchor={s * across > WIDTH - 10 ? "end" : "middle"}>
          {lengthText(s)}
        </text>
      ))}
      {levels.map((z) => (
        <text key={z} x={-5} y={(top - z) * up + 4} textAnchor="end">
          {lengthText(z)}
        </text>
      ))}
      <text className="title" x={WIDTH / 2} y={HEIGHT + 27} textAnchor="middle">
        {ends ? "from A to B (µm)" : "across (µm)"}
      </text>
      <text className="title" x={5} y={12}>
        z (µm){up !== across && `, scaled × ${formatNumber(up / across, 2)}`}
      </text>
    </svg>
  );
}

function Ends({ kind, line }: { kind: "cut" | "ruler"; line: Line }): ReactElement {
  const set = (end: number, axis: number, value: number): void => {
    const [from, to] = line.map(([x, y], i) =>
      i !== end ? ([x, y] as const) : axis === 0 ? ([value, y] as const) : ([x, value] as const),
    );
    useLayout.setState({ [kind]: [from, to] });
  };
  const names = kind === "cut" ? ["A", "B"] : ["start", "end"];
  return (
    <Fold title="Ends of the line">
      {line.map((point, end) => (
        <Row key={end} label={names[end]}>
          <div className="layout-pair">
            {point.map((value, axis) => (
              <NumberField
                key={axis}
                label={`${names[end]} ${"xy"[axis]}`}
                unit="µm"
                value={value}
                onChange={(next = 0) => set(end, axis, next)}
              />
            ))}
          </div>
        </Row>
      ))}
    </Fold>
  );
}

export function RulerSection(): ReactElement | null {
  const line = useLayout((state) => state.ruler);
  if (!line) return null;
  const length = Math.hypot(line[1][0] - line[0][0], line[1][1] - line[0][1]);
  const clear = (
    <IconButton icon={X} label="Remove the ruler" onClick={() => useLayout.setState({ ruler: undefined })} />
  );
  return (
    <Section title={`Distance: ${lengthText(length)} µm`} tools={clear}>
      <Ends kind="ruler" line={line} />
    </Section>
  );
}

function useCut(overview: Overview, [[x0, y0], [x1, y1]]: Line): { cut?: Cut; failure?: string } {
  const [outcome, setOutcome] = useState<{ cut?: Cut; failure?: string }>({});
  const [queue] = useState(
    () =>
      new LatestOnly<Line>({
        async run([from, to]) {
          try {
            const pieces = await viewer.call((api) => api.pieces(from, to));
            setOutcome({ cut: { pieces, length: Math.hypot(to[0] - from[0], to[1] - from[1]) } });
          } catch (caught) {
            if (!(caught instanceof Stopped)) setOutcome({ failure: messageOf(caught) });
          }
        },
        cancel: () => undefined,
        kill: () => undefined,
      }),
  );
  useEffect(() => {
    queue.submit([
      [x0, y0],
      [x1, y1],
    ]);
  }, [queue, overview, x0, y0, x1, y1]);
  return outcome;
}

function SectionAlong({
  overview,
  line,
  place,
}: {
  overview: Overview;
  line: Line;
  /** A port, or "middle". With none it is the cut that the user drew. */
  place?: string;
}): ReactElement {
  const { cut, failure } = useCut(overview, line);
  const materials = [
    ...new Set([overview.technology.background, ...(cut?.pieces.map(({ material }) => material) ?? [])]),
  ];
  const clear = (
    <IconButton icon={X} label="Remove the cut" onClick={() => useLayout.setState({ cut: undefined })} />
  );
  return (
    <Section
      title={
        place === undefined
          ? "Cross-section of the cut"
          : `Cross-section at ${place === "middle" ? "the middle" : place}`
      }
      tools={place === undefined && clear}
    >
      {failure ? (
        <Notice severity="warning">{failure}</Notice>
      ) : (
        cut && <CutPicture cut={cut} overview={overview} ends={place === undefined} />
      )}
      {cut?.pieces.length === 0 && (
        <Hint>Nothing is extruded here. The extrusions say which layers are.</Hint>
      )}
      <div className="inline layout-section-foot">
        {materials.map((material) => (
          <small key={material} className="inline">
            <MaterialSwatch name={material} />
            {material}
          </small>
        ))}
        <span className="grow" />
        <Button
          title="Copies it to the Device view as it is now. The copy does not follow the layout or its sliders."
          disabled={!cut?.pieces.length}
          onClick={() => attempt(() => openInModeSolver(`${overview.name}_${place ?? "cut"}`, line))}
        >
          Copy and solve modes
        </Button>
      </div>
      {place === undefined && <Ends kind="cut" line={line} />}
    </Section>
  );
}

/** In µm. Across a wider cell with no ports, no one line says much. */
const WIDEST_UNASKED = 40;

/** What is extruded under the cut line, or else across the selected port, or else across the first. */
export function CutSection({
  overview,
  always,
}: {
  overview: Overview;
  always: boolean;
}): ReactElement | null {
  const [cut, keys] = [useLayout((state) => state.cut), useSelectedKeys()];
  const chosen = overview.ports.find(({ name }) => keys.includes(layoutKey("port", name)));
  const port = chosen ?? (always ? overview.ports.find(({ kind }) => kind === "optical") : undefined);
  if (cut && !chosen) return <SectionAlong overview={overview} line={cut} />;
  if (port) return <SectionAlong overview={overview} line={lineAcross(port, overview)} place={port.name} />;
  if (!always || !overview.box) return null;
  const { left, right, bottom, top } = overview.box;
  const x = (left + right) / 2;
  if (top - bottom <= WIDEST_UNASKED) {
    return (
      <SectionAlong
        overview={overview}
        line={[
          [x, bottom - 1],
          [x, top + 1],
        ]}
        place="middle"
      />
    );
  }
  return (
    <Section title="Cross-section">
      <div>
        <Button onClick={() => chooseTool("cut")}>Draw a cut line</Button>
      </div>
    </Section>
  );
}
