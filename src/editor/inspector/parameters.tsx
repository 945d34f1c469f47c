import { Plus, X } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { ANY_UNIT, Scope } from "../../design/scope.ts";
import { useFocusRequest } from "../canvas/view.ts";
import { freeKey } from "../edits/records.ts";
import { removeParameter, renameParameter } from "../edits/rename.ts";
import { SliderButton } from "../sliders/slider-button.tsx";
import { unitOfParameter } from "../../components/parameter-unit.ts";
import { useSolvedDesign } from "../state/solved-design.ts";
import { circuitNamed, edit, openCircuitName, useEditor } from "../state/store.ts";
import { IconButton } from "../ui/button.tsx";
import { Hint, Row, Section } from "../ui/layout.tsx";
import { ScalarField, useDesignScope } from "../ui/scalar-field.tsx";
import { NameField } from "../ui/text-field.tsx";

/** The parameters of the design, or with `inner` those of the subcircuit that is open. */
export function Parameters({ inner }: { inner?: boolean }): ReactElement {
  const circuit = useEditor((state) => (inner ? openCircuitName(state) : undefined));
  const trail = useEditor((state) => state.trail);
  const parameters = useEditor(({ design }) => circuitNamed(design, circuit).parameters);
  const solved = useSolvedDesign();
  const top = useDesignScope();
  const scope = useMemo(() => (inner ? new Scope(parameters, top) : top), [inner, parameters, top]);
  const entries = Object.entries(parameters);

  function add(): void {
    const name = freeKey("p1", parameters);
    edit((design) => void (circuitNamed(design, circuit).parameters[name] = 1));
    useFocusRequest.setState({ field: `Name of ${name}` });
  }

  return (
    <Section
      title={inner ? "Subcircuit parameters" : "Parameters"}
      tools={
        <IconButton
          icon={Plus}
          label={inner ? "Add a subcircuit parameter" : "Add a parameter"}
          onClick={add}
        />
      }
    >
      {entries.map(([name, value], i) => (
        // The index is the key, so that the focus survives a renaming.
        <Row
          key={i}
          label={
            <NameField
              label={`Name of ${name}`}
              className="quiet"
              name={name}
              onRename={(to) => edit((design) => renameParameter(design, circuit, name, to))}
            />
          }
          tools={
            <>
              <SliderButton target={inner ? `${trail.join("/")}.${name}` : name} />
              <IconButton
                icon={X}
                label={`Remove ${name}`}
                onClick={() => edit((design) => removeParameter(design, circuit, name))}
              />
            </>
          }
        >
          <ScalarField
            label={`Value of ${name}`}
            value={value}
            unit={ANY_UNIT}
            impliedUnit={unitOfParameter(solved, name, circuitNamed(solved, circuit))}
            scope={scope}
            onChange={(next) =>
              edit((design) => void (circuitNamed(design, circuit).parameters[name] = next))
            }
          />
        </Row>
      ))}
      {inner && entries.length > 0 && <Hint>These are the defaults. Each instance may set its own.</Hint>}
      {entries.length === 0 && (
        <Hint>Name a value once, such as radius = 10 µm, and use it in any setting.</Hint>
      )}
    </Section>
  );
}
