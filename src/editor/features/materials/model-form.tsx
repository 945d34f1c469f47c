import { Plus, X } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { DEVICE_LIMITS, type IndexModel } from "../../../design/device-schema.ts";
import { messageOf } from "../../../design/problem.ts";
import type { Scalar } from "../../../design/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { Scope } from "../../../design/scope.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Notice, Row } from "../../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../../ui/scalar-field.tsx";
import { readIndexText, textOfTable } from "./table-text.ts";

interface ModelProps<Model extends IndexModel = IndexModel> {
  model: Model;
  /** Tells apart the fields of the axes of one material, such as "x ". */
  prefix?: string;
  onChange: (fields: Partial<Model>) => void;
}

interface TermsProps<Key extends string> {
  prefix: string;
  terms: Record<Key, Scalar>[];
  /** Each key with the unit that is shown. */
  columns: [key: Key, unit: string][];
  /** A term that changes nothing. */
  blank: Record<Key, Scalar>;
  onChange: (terms: Record<Key, Scalar>[]) => void;
}

function Terms<Key extends string>({
  prefix,
  terms,
  columns,
  blank,
  onChange,
}: TermsProps<Key>): ReactElement {
  return (
    <div className="terms">
      {columns.map(([key, unit]) => (
        <small key={key}>{unit === "rad/s" ? `${key} (${unit})` : key}</small>
      ))}
      <IconButton
        icon={Plus}
        label={`Add a ${prefix}term`}
        disabled={terms.length >= DEVICE_LIMITS.terms}
        onClick={() => onChange([...terms, blank])}
      />
      {terms.flatMap((term, i) => [
        ...columns.map(([key, unit]) => (
          <ScalarField
            key={`${key} ${i}`}
            label={`${prefix}${key} ${i + 1}`}
            value={term[key]}
            unit={unit === "µm²" ? unit : ""}
            onChange={(value) => onChange(terms.with(i, { ...term, [key]: value }))}
          />
        )),
        <IconButton
          key={i}
          icon={X}
          label={`Remove ${prefix}term ${i + 1}`}
          onClick={() => onChange(terms.toSpliced(i, 1))}
        />,
      ])}
    </div>
  );
}

/** Text that cannot be read stays in the box, with the reason. */
function TableForm({
  model,
  prefix = "",
  onChange,
}: ModelProps<Extract<IndexModel, { type: "table" }>>): ReactElement {
  const [draft, setDraft] = useState<string>();
  const [outcome, setOutcome] = useState<{ severity: "error" | "warning"; message: string }>();
  const stored = useMemo(() => textOfTable(model), [model]);
  function apply(): void {
    if (draft === undefined) return;
    try {
      const { table, remarks } = readIndexText(draft);
      onChange(table);
      setDraft(undefined);
      setOutcome(remarks === "" ? undefined : { severity: "warning", message: remarks });
    } catch (caught) {
      setOutcome({ severity: "error", message: messageOf(caught) });
    }
  }
  return (
    <>
      <textarea
        className="index-table"
        aria-label={`${prefix}Table of n and k`}
        aria-invalid={outcome?.severity === "error"}
        rows={7}
        spellCheck={false}
        value={draft ?? stored}
        onChange={(event) => setDraft(event.target.value)}
        onBlur={apply}
      />
      {outcome && <Notice severity={outcome.severity}>{outcome.message}</Notice>}
      {draft !== undefined && (
        <div>
          <Button onClick={apply}>Apply</Button>
        </div>
      )}
    </>
  );
}

export function ModelForm({ model, prefix = "", onChange }: ModelProps): ReactElement {
  const outer = useDesignScope();
  // In a material, `wavelength` is the light's, whatever the design's parameters are.
  const scope = useMemo(() => new Scope({ wavelength: `${C0} / frequency` }, outer), [outer]);
  if (model.type === "table") return <TableForm model={model} prefix={prefix} onChange={onChange} />;
  if (model.type === "constant") {
    return (
      <Row label="Index">
        <ScalarField
          label={`${prefix}Index`}
          value={model.index}
          unit=""
          scope={scope}
          onChange={(index) => onChange({ index })}
        />
      </Row>
    );
  }
  const [label, key, value] =
    model.type === "sellmeier" ? ["Offset", "offset", model.offset] : ["ε∞", "eps_inf", model.eps_inf];
  return (
    <>
      <Row label={label}>
        <ScalarField
          optional
          label={prefix + label}
          value={value}
          unit=""
          placeholder="1"
          onChange={(next) => onChange({ [key]: next })}
        />
      </Row>
      {model.type === "sellmeier" ? (
        <Terms
          prefix={prefix}
          terms={model.terms}
          columns={[
            ["b", ""],
            ["c", "µm²"],
          ]}
          blank={{ b: 0, c: 0 }}
          onChange={(terms) => onChange({ terms })}
        />
      ) : (
        <Terms
          prefix={prefix}
          terms={model.poles}
          columns={[
            ["pole", "rad/s"],
            ["residue", "rad/s"],
          ]}
          blank={{ pole: "2e16j", residue: 0 }}
          onChange={(poles) => onChange({ poles })}
        />
      )}
    </>
  );
}
