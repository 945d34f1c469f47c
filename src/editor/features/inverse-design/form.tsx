import "../wave/wave.css";
import type { ReactElement } from "react";
import { INVERSE_DEFAULTS, type InverseSettings } from "../../../analyses/wave/inverse-settings.ts";
import type { Scalar } from "../../../design/schema.ts";
import { timesPowerOfTen } from "../../../design/units.ts";
import type { FormProps } from "../../extensions.ts";
import { useSolvedDesign } from "../../state/solved-design.ts";
import { Checkbox, Segmented } from "../../ui/choice.tsx";
import { Hint, Row, Section } from "../../ui/layout.tsx";
import { useDesignScope } from "../../ui/scalar-field.tsx";
import { SelectRow } from "../../ui/select-row.tsx";
import { TextField } from "../../ui/text-field.tsx";
import { judgeScalar, scalarOfText, textOfValue } from "../../ui/value-text.ts";
import { CardList, listIn, setter } from "../trials/cards.tsx";
import { elementLabel } from "../trials/fields.tsx";
import { useInspection } from "../wave/inspections.ts";
import { cellOf, solveNamed } from "../wave/model.ts";
import { ElementPicker, OptionalRow, usualElement, wavesOf } from "../wave/rows.tsx";
import { type Term, planeSolvesOf, solveOf } from "./model.ts";
import { Variables } from "./variables.tsx";

type Props = FormProps<InverseSettings>;

/** Plain numbers are shown in nm and stored in µm. */
const scaled = (scalar: Scalar, power: number): Scalar =>
  typeof scalar === "number" ? Number(timesPowerOfTen(scalar, power).toPrecision(15)) : scalar;

const wavelengthsIn = (text: string): Scalar[] =>
  text
    .split(/[,;](?![^(]*\))/)
    .filter((piece) => piece.trim() !== "")
    .map((piece) => scaled(scalarOfText(piece.trim()), -3));

function BandRows({ settings, change }: Props): ReactElement {
  const scope = useDesignScope();
  const set = setter(change);
  const { wavelengths = [], combine = INVERSE_DEFAULTS.combine } = settings;
  return (
    <div className="section wave-sequel">
      <Row label="At" help="The wavelengths of the objective, with commas between them">
        <TextField
          label="Wavelengths"
          value={wavelengths.map((one) => textOfValue(scaled(one, 3))).join(", ")}
          placeholder="the band's middle"
          unitOf={(text) => (/^[\d\s.,;]*$/.test(text) ? "nm" : "")}
          check={(text) => ({
            error: wavelengthsIn(text)
              .map((one) => judgeScalar(scope, one, "µm").error)
              .find(Boolean),
          })}
          onCommit={(text) =>
            set("wavelengths")(wavelengthsIn(text).length > 0 ? wavelengthsIn(text) : undefined)
          }
        />
      </Row>
      {wavelengths.length > 1 && (
        <SelectRow
          label="Raise"
          help="The worst is the smooth minimum, −τ ln Σ exp(−T/τ)"
          name="Over the wavelengths"
          value={combine}
          options={[
            { value: "smooth_min", label: "the worst of them" },
            { value: "mean", label: "their mean" },
          ]}
          onChange={(chosen) =>
            change((draft) => {
              draft.combine = chosen;
              if (chosen === "mean") delete draft.tau;
            })
          }
        />
      )}
      {wavelengths.length > 1 && combine === "smooth_min" && (
        <OptionalRow
          label="Softness τ"
          help="The smaller it is, the closer the objective is to the true minimum"
          value={settings.tau}
          placeholder={String(INVERSE_DEFAULTS.tau)}
          onChange={set("tau")}
        />
      )}
    </div>
  );
}

function Method({ settings, change }: Props): ReactElement {
  const set = setter(change);
  const { method = INVERSE_DEFAULTS.method } = settings;
  return (
    <Section title="Method and limits">
      <Row label="Method" help="L-BFGS is a quasi-Newton method, and usually needs fewer steps">
        <Segmented
          label="Method"
          value={method}
          options={[
            { value: "lbfgs", label: "L-BFGS" },
            { value: "adam", label: "Adam" },
          ]}
          onChange={set("method")}
        />
      </Row>
      <OptionalRow
        label="Steps"
        help="Each solves one new design. Raise it after a run to go on from there"
        value={settings.steps}
        placeholder={String(INVERSE_DEFAULTS.steps)}
        onChange={set("steps")}
      />
      <OptionalRow
        label={method === "adam" ? "Rate" : "First step"}
        help="In the variables' units"
        value={settings.rate}
        placeholder={String(INVERSE_DEFAULTS.rate)}
        onChange={set("rate")}
      />
      <OptionalRow
        label="Least line"
        help="The narrowest line that the masks may have"
        unit="µm"
        value={settings.min_line}
        placeholder="any"
        onChange={set("min_line")}
      />
      <OptionalRow
        label="Least gap"
        help="The narrowest gap that the masks may have"
        unit="µm"
        value={settings.min_gap}
        placeholder="any"
        onChange={set("min_gap")}
      />
      <Checkbox
        checked={settings.check_gradient ?? false}
        onChange={(on) => set("check_gradient")(on || undefined)}
      >
        Check the gradient
      </Checkbox>
    </Section>
  );
}

function describeTerm({ element, weight, target }: Term): [string, string] {
  const lowers = typeof weight === "number" && weight < 0;
  return [
    elementLabel(element),
    target !== undefined ? `towards ${textOfValue(target)}` : lowers ? "lower it" : "raise it",
  ];
}

export default function InverseForm(props: Props): ReactElement {
  const { settings, change } = props;
  const design = useSolvedDesign();
  const [solves, solve] = [planeSolvesOf(design), solveOf(design, settings)];
  const solver = solveNamed(design, solve);
  const { inspection } = useInspection(solve);
  const waves = wavesOf(inspection, solver);
  return (
    <>
      <div className="section">
        <SelectRow
          label="Solve"
          help="The 2D solve that gives the cell, the ports and the grid"
          name="Solve to improve"
          value={solve}
          options={solves}
          onChange={setter(change)("solve")}
        />
        {solves.length === 0 && <Hint>First open a cell in the Layout view, and solve it in 2D.</Hint>}
      </div>
      <Variables {...props} cell={solver && cellOf(design, solver)} />
      <CardList<Term>
        title="Objective"
        noun="term"
        hint="Add the power that is to rise."
        items={settings.terms}
        change={listIn(change, "terms")}
        create={() => ({ element: usualElement(waves, inspection?.preview) })}
        describe={describeTerm}
      >
        {(term, changeOne) => {
          const set = setter(changeOne);
          return (
            <>
              <ElementPicker element={term.element} waves={waves} onChange={set("element")} />
              <OptionalRow
                label="Weight"
                help="The terms are summed. A negative weight suppresses this power"
                value={term.weight}
                placeholder="1"
                onChange={set("weight")}
              />
              <OptionalRow
                label="Target"
                help="A share of the input's power to come close to, in place of as much as possible"
                value={term.target}
                placeholder="none"
                onChange={set("target")}
              />
            </>
          );
        }}
      </CardList>
      <BandRows {...props} />
      <Method {...props} />
    </>
  );
}
