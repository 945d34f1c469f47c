import { Plus } from "lucide-react";
import { type ReactElement, useState } from "react";
import { splitEntry } from "../../../components/lumped/custom-stamp.ts";
import { elementName, freeName, own } from "../../../design/names.ts";
import { setSetting } from "../../edits/parts.ts";
import type { PartSectionProps } from "../../extensions.ts";
import { circuitNamed, edit } from "../../state/store.ts";
import { Button } from "../../ui/button.tsx";
import { Select } from "../../ui/choice.tsx";
import { Section } from "../../ui/layout.tsx";

/** Adds an entry to a custom stamp, or an S element to a pole-residue model. */
export function AddEntry({ name, instance: { settings = {} }, component }: PartSectionProps): ReactElement {
  const isStamp = component.name === "custom_stamp";
  const ports = component.ports.map((port) => port.name);
  const used = Object.keys(settings).flatMap((setting) => Object.values(splitEntry(setting) ?? {}));
  const branches = new Set(used.filter((unknown) => unknown.startsWith("_")));
  const options = isStamp ? [...ports, ...branches, freeName("_i", (branch) => branches.has(branch))] : ports;
  const [chosen, choose] = useState(["", ""]);
  const [first, second] = chosen.map((end) => (options.includes(end) ? end : (options[0] ?? "")));
  const setting = isStamp ? `${first},${second}` : elementName(first, second);
  const poles = typeof settings.poles === "string" && settings.poles.trim() ? settings.poles.split(",") : [];
  const zero = isStamp ? 0 : [...poles, ""].map(() => 0).join(", ");
  return (
    <Section title={isStamp ? "New entry" : "New element"}>
      <div className="inline">
        <Select
          label={isStamp ? "Row" : "From"}
          value={first}
          options={options}
          onChange={(end) => choose([end, second])}
        />
        {isStamp ? "," : "→"}
        <Select
          label={isStamp ? "Column" : "To"}
          value={second}
          options={options}
          onChange={(end) => choose([first, end])}
        />
        <Button
          icon={Plus}
          disabled={first === "" || own(settings, setting) !== undefined}
          onClick={() =>
            edit((design, circuit) =>
              setSetting(circuitNamed(design, circuit).instances[name], setting, zero),
            )
          }
        >
          Add
        </Button>
      </div>
    </Section>
  );
}
