import type { ReactElement } from "react";
import { type Boundary, type CrossSection, SIDES, type Side } from "../../../design/device-schema.ts";
import { problemsOf } from "../../../design/problem.ts";
import type { Scope } from "../../../design/scope.ts";
import type { Box } from "../../../device/geometry.ts";
import { hasPhysics } from "../../edits/regions.ts";
import { Select } from "../../ui/choice.tsx";
import { Fold, Hint, Row } from "../../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../../ui/scalar-field.tsx";
import { sentence } from "../../ui/value-text.ts";
import { editSection } from "./commands.ts";
import type { OverlayProps, Physics, SectionProps } from "./physics.ts";
import { faultOf, useSectionProblems } from "./problems.ts";
import { toScreen, visibleBox } from "./viewport.ts";

type Optical = NonNullable<CrossSection["optical"]>;

const BOUNDARIES: Boundary[] = ["open", "absorbing", "electric", "magnetic"];
const ORDERS = [
  { value: "auto", label: "Automatic" },
  ...["2", "3", "4", "5", "6"].map((value) => ({ value, label: value })),
];

/** What is left at its default is not written. */
function pruned<T extends object>(record: T): T | undefined {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined;
}

const setOptical = (change: Optical): void =>
  editSection((section) => {
    section.optical = pruned({ ...section.optical, ...change });
    if (!section.optical) delete section.optical;
  });

function SolverSettings({ name, section: { optical } }: SectionProps): ReactElement {
  const problems = useSectionProblems(name).filter(({ place }) => place.shape === undefined);
  return (
    <section className="section" aria-label="Mode solver">
      <Fold title="Modes: window, boundaries and mesh" open={optical !== undefined || undefined}>
        {SIDES.map((side) => (
          <div key={side} className="window-side">
            <span className="hint">{sentence(side)}</span>
            <ScalarField
              optional
              label={`Window ${side}`}
              value={optical?.window?.[side]}
              unit="µm"
              placeholder="auto"
              error={faultOf(problems, `window ${side}`)}
              onChange={(edge) => setOptical({ window: pruned({ ...optical?.window, [side]: edge }) })}
            />
            <Select
              label={`Boundary ${side}`}
              value={optical?.boundaries?.[side] ?? "open"}
              options={BOUNDARIES}
              onChange={(kind) =>
                setOptical({
                  boundaries: pruned({ ...optical?.boundaries, [side]: kind === "open" ? undefined : kind }),
                })
              }
            />
          </div>
        ))}
        <Hint>An open side absorbs only when the mode radiates. Electric and magnetic sides are walls.</Hint>
        <Row label="Order" help="The polynomial order of the elements.">
          <Select
            label="Order"
            value={String(optical?.order ?? "auto")}
            options={ORDERS}
            onChange={(order) =>
              setOptical({ order: order === "auto" ? undefined : (Number(order) as Optical["order"]) })
            }
          />
        </Row>
        <Row label="Refinement" help="Divides the size of every element.">
          <ScalarField
            optional
            label="Refinement"
            value={optical?.refinement}
            unit=""
            placeholder="1"
            error={faultOf(problems, "refinement")}
            onChange={(refinement) => setOptical({ refinement })}
          />
        </Row>
      </Fold>
    </section>
  );
}

/** The sides of the window that are set, and sound. */
export function windowOf({ optical }: CrossSection, scope: Scope): Partial<Box> {
  const window: Partial<Box> = {};
  for (const side of SIDES) {
    try {
      if (optical?.window?.[side] !== undefined)
        window[side] = scope.number(optical.window[side], "µm", side);
    } catch (caught) {
      problemsOf(caught);
    }
  }
  return window;
}

function Window({ section, view }: OverlayProps): ReactElement {
  const set = windowOf(section, useDesignScope());
  const box = { ...visibleBox(view), ...set };
  const [low, high] = [
    toScreen(view, { x: box.left, y: box.bottom }),
    toScreen(view, { x: box.right, y: box.top }),
  ];
  const [middleX, middleY] = [(low.x + high.x) / 2, (low.y + high.y) / 2];
  const sides: Record<Side, [path: string, label: string]> = {
    left: [`M${low.x} ${low.y}V${high.y}`, `translate(${low.x + 13} ${middleY}) rotate(-90)`],
    right: [`M${high.x} ${low.y}V${high.y}`, `translate(${high.x - 6} ${middleY}) rotate(-90)`],
    bottom: [`M${low.x} ${low.y}H${high.x}`, `translate(${middleX} ${low.y - 6})`],
    top: [`M${low.x} ${high.y}H${high.x}`, `translate(${middleX} ${high.y + 13})`],
  };
  return (
    <g className="optical-window">
      {/* Charge and heat reach beyond the mode's window. */}
      {!hasPhysics(section) && (
        <path
          className="beyond"
          d={`M0 0H${view.width}V${view.height}H0ZM${low.x} ${low.y}H${high.x}V${high.y}H${low.x}Z`}
        />
      )}
      {SIDES.map((side) => {
        const kind = section.optical?.boundaries?.[side] ?? "open";
        if (set[side] === undefined) return null;
        return (
          <g key={side}>
            <path className={kind} d={sides[side][0]} />
            <text transform={sides[side][1]}>{kind}</text>
          </g>
        );
      })}
    </g>
  );
}

export const OPTICAL: Physics = { id: "optical", Overlay: Window, SectionSettings: SolverSettings };
