import {
  CircleDot,
  Flame,
  Grip,
  type LucideIcon,
  Plus,
  SeparatorHorizontal,
  Sun,
  Thermometer,
} from "lucide-react";
import { type ReactElement, useMemo } from "react";
import type { CrossSection } from "../../../design/device-schema.ts";
import { formatMeasure } from "../../../design/format-number.ts";
import type { Scalar } from "../../../design/schema.ts";
import type { Scope } from "../../../design/scope.ts";
import type { Model } from "../../../device/physics/model.ts";
import { attempt } from "../../state/messages.ts";
import { useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Hint, Section, SeverityIcon } from "../../ui/layout.tsx";
import { Menu, MenuItem } from "../../ui/menu.tsx";
import { useDesignScope } from "../../ui/scalar-field.tsx";
import type { SectionProps } from "../device/physics.ts";
import { shortMessage, useSectionProblems } from "../device/problems.ts";
import { selectItem, useDevice } from "../device/state.ts";
import { placeItem } from "./commands.ts";
import { type Item, TITLES, itemsOf, toneOf } from "./items.ts";
import { ifSound, modelOf } from "./marks.ts";
import { NEW_ITEMS, remediesFor } from "./new-items.ts";

const ICONS: Readonly<Record<Item["list"], LucideIcon>> = {
  doping: Grip,
  contacts: CircleDot,
  heat_sources: Flame,
  thermal_boundaries: Thermometer,
  interfaces: SeparatorHorizontal,
  light: Sun,
};

export function useModel(name: string, section: CrossSection): Model | undefined {
  const parameters = useEditor(({ design }) => design.parameters);
  const materials = useEditor(({ design }) => design.materials);
  return useMemo(
    () => modelOf({ parameters, materials, cross_sections: { [name]: section } }, name),
    [parameters, materials, name, section],
  );
}

/** An item's main value, in a few letters. */
export function valueOf(item: Item, scope: Scope): string {
  const measure = (scalar: Scalar, unit: string): string =>
    ifSound(() => formatMeasure(scope.number(scalar, unit, ""), unit, 3)) ?? "formula";
  if (item.list === "doping") return measure(item.entry.concentration, "cm⁻³");
  if (item.list === "interfaces") return "";
  if (item.list === "contacts") {
    const { tied_to: other, voltage } = item.entry;
    return other === undefined ? (voltage === undefined ? "" : measure(voltage, "V")) : `= ${other}`;
  }
  const { entry } = item;
  if (entry.type === "power") return measure(entry.power, "W");
  if (entry.type === "current") return measure(entry.current, "A");
  if (entry.type === "density") return measure(entry.density, "W/µm³");
  if (entry.type === "flux") return measure(entry.flux, "W/m²");
  if (entry.type === "convection") return measure(entry.coefficient, "W/m²/K");
  if (entry.type === "monochromatic") return measure(entry.wavelength, "µm");
  if (entry.type === "temperature")
    return entry.temperature === undefined ? "ambient" : measure(entry.temperature, "K");
  return entry.type;
}

export function ItemList({ name, section }: SectionProps): ReactElement {
  const { item: chosen, selected } = useDevice();
  const [scope, model] = [useDesignScope(), useModel(name, section)];
  const problems = useSectionProblems(name).filter(({ severity }) => severity !== "note");
  const shape = section.shapes.find((one) => selected.length === 1 && one.name === selected[0])?.name;
  const items = itemsOf(section);
  const add = (
    <Menu trigger={<IconButton icon={Plus} label="Add doping, a contact, heat or light" />}>
      {NEW_ITEMS.map(({ label, detail, make }) => (
        <MenuItem
          key={label}
          icon={ICONS[make({ section }).list]}
          detail={detail}
          onSelect={() => placeItem(make({ section, model, shape }))}
        >
          {label}
        </MenuItem>
      ))}
    </Menu>
  );
  return (
    <Section title="Doping and heat" tools={add}>
      {items.length === 0 && <Hint>Add doping, contacts, heat or light with +.</Hint>}
      <ul className="pick-list item-list">
        {remediesFor(problems, { section, model }).map(({ problem, label, item }) => (
          <li key={`missing ${item.key}`}>
            <button
              type="button"
              title={shortMessage(problem)}
              onClick={() => attempt(() => placeItem(item))}
            >
              <SeverityIcon severity={problem.severity} />
              <span className="plain-value grow">{label}</span>
            </button>
          </li>
        ))}
        {items.map((item, i) => {
          const Icon = ICONS[item.list];
          const problem = problems.find(({ place }) => place.setting === item.key);
          return (
            <li key={i}>
              <button
                type="button"
                title={TITLES[item.list]}
                aria-pressed={item.key === chosen}
                onClick={() => selectItem(item.key)}
              >
                <Icon size={14} className={toneOf(item)} aria-hidden />
                <span className="plain-value grow">{item.name}</span>
                {problem && <SeverityIcon severity={problem.severity} />}
                <small className="plain-value">{valueOf(item, scope)}</small>
              </button>
            </li>
          );
        })}
      </ul>
    </Section>
  );
}
