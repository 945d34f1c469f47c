import { Plus, X } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { DEVICE_LIMITS, type IndexModel } from "../../../design/device-schema.ts";
import type { Scalar } from "../../../design/schema.ts";
import { C0 } from "../../../design/constants.ts";
import { Scope } from "../../../design/scope.ts";
import { IconButton } from "../../ui/button.tsx";
import { Row } from "../../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../../ui/scalar-field.tsx";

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
        <small key={key}>{unit === "" ? key : `${key} (${unit})`}</small>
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

export function ModelForm({ model, prefix = "", onChange }: ModelProps): ReactElement {
  const outer = useDesignScope();
  // In a material, `wavelength` is the light's, whatever the design's parameters are.
  const scope = useMemo(() => new Scope({ wavelength: `${C0} / frequency` }, outer), [outer]);
  if (model.type === "table") return <Row label="Rows">{model.wavelength.length}</Row>;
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
