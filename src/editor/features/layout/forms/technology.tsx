import { Plus, X } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import {
  type ExtrusionDefinition,
  type PortSpecDefinition,
  type TechnologyDefinition,
  type TechnologyName,
} from "../../../../design/layout-schema.ts";
import { own } from "../../../../design/names.ts";
import { fail } from "../../../../design/problem.ts";
import type { Design } from "../../../../design/schema.ts";
import { Scope } from "../../../../design/scope.ts";
import { technologyDefinition } from "../../../../layout/technology.ts";
import { freeKey } from "../../../edits/records.ts";
import { attempt, toast } from "../../../state/messages.ts";
import { useProblems } from "../../../state/problems.ts";
import { edit, editorState, undo, useEditor } from "../../../state/store.ts";
import { Button, IconButton } from "../../../ui/button.tsx";
import { Segmented, Select } from "../../../ui/choice.tsx";
import { Hint, Notice, Row, Section } from "../../../ui/layout.tsx";
import { NumberField, useDesignScope } from "../../../ui/scalar-field.tsx";
import { NameField } from "../../../ui/text-field.tsx";
import { activeLayer, editCell } from "../commands.ts";
import { useLayout } from "../state.ts";
import {
  editTechnology,
  extrusionsForCell,
  inheritedParameters,
  ownParameters,
  removeEntry,
  renameEntry,
  renameTechnologyParameter,
} from "../technology-edits.ts";
import { Entry, NameRow, OwnParameters } from "./entries.tsx";
import { Fields, NoTool, put } from "./fields.tsx";
import { EXTRUSION, type Field, PORT_SPEC, PROFILE_FIELDS, length } from "./tables.ts";

const change = (recipe: (whole: TechnologyDefinition) => void): void =>
  edit((design) => editTechnology(design, recipe));

function useTechnologyScope(design: Design): Scope {
  const outer = useDesignScope();
  return useMemo(() => {
    const entries = Object.entries({ ...inheritedParameters(design), ...ownParameters(design) });
    return new Scope(Object.fromEntries(entries.filter(([name, value]) => name !== value)), outer);
  }, [design, outer]);
}

type Stack = Pick<TechnologyDefinition, "background" | "extrusions">;

const BACKGROUND: Field = {
  key: "background",
  kind: "material",
  otherwise: "SiO2",
  help: "Wherever nothing is extruded.",
};

interface ExtrusionsProps {
  stack: Stack;
  scope?: Scope;
  change: (recipe: (stack: Stack) => void) => void;
  children?: ReactNode;
}

function Extrusions({ stack, scope, change: changeStack, children }: ExtrusionsProps): ReactElement {
  const { extrusions = [] } = stack;
  const changeList = (recipe: (list: ExtrusionDefinition[]) => void): void =>
    changeStack((draft) => recipe((draft.extrusions ??= [])));
  const add = (): void =>
    changeList((list) => void list.push({ layers: [activeLayer()], material: "Si", bottom: 0, top: 0.22 }));
  return (
    <Section title="Extrusions" tools={<IconButton icon={Plus} label="Add an extrusion" onClick={add} />}>
      {children}
      <Fields
        fields={[BACKGROUND]}
        values={stack}
        onChange={(key, value) => changeStack((draft) => put(draft, key, value))}
      />
      {extrusions.map((extrusion, index) => {
        const name = extrusion.name ?? `extrusion ${index + 1}`;
        return (
          <Entry
            key={index}
            name={name}
            title={`${name}: ${extrusion.material} ${extrusion.layers?.length ? `on ${extrusion.layers.join(", ")}` : "everywhere"}`}
            open={extrusions.length === 1}
            order={{ index, count: extrusions.length, change: changeList }}
            onRemove={() => changeList((list) => void list.splice(index, 1))}
          >
            <Fields
              fields={EXTRUSION}
              values={extrusion}
              owner={name}
              stem={name}
              scope={scope}
              onChange={(key, value) => changeList((list) => put(list[index], key, value))}
            />
          </Entry>
        );
      })}
      {extrusions.length > 1 && <Hint>A later extrusion covers an earlier one.</Hint>}
    </Section>
  );
}

/** The extrusions that give a cell its height: the technology's, or its own. */
export function CellStack({ name }: { name: string }): ReactElement {
  const design = useEditor((state) => state.design);
  const [cell, technology, scope] = [
    design.layout_cells![name],
    technologyDefinition(design),
    useTechnologyScope(design),
  ];
  const isOwn = cell.extrusions !== undefined || cell.background !== undefined;
  const choose = (kind: string): void =>
    editCell(name, (draft) => {
      if (kind === "own") draft.extrusions ??= extrusionsForCell(design);
      else for (const key of ["extrusions", "background"]) put(draft, key, undefined);
    });
  const changeOwn = (recipe: (stack: Stack) => void): void =>
    editCell(name, (draft) => {
      draft.extrusions ??= extrusionsForCell(design);
      recipe(draft);
    });
  const ownStack = {
    background: cell.background ?? technology.background,
    extrusions: cell.extrusions ?? extrusionsForCell(design),
  };
  const options = [
    { value: "shared", label: "The technology's" },
    { value: "own", label: "This cell's own" },
  ];
  return (
    <Extrusions {...(isOwn ? { stack: ownStack, change: changeOwn } : { stack: technology, change, scope })}>
      <Segmented
        label="Whose extrusions"
        value={isOwn ? "own" : "shared"}
        options={options}
        onChange={choose}
      />
    </Extrusions>
  );
}

const MOST_LAYER = 0xffff_ffff;

function Layers({ layers = {} }: Pick<TechnologyDefinition, "layers">): ReactElement {
  const set = (name: string, key: string, value: unknown): void =>
    change((whole) => put(own(whole.layers, name), key, value));
  const add = (): void =>
    change((whole) => {
      const layer = Math.min(
        1 + Math.max(0, ...Object.values(layers).map((entry) => entry.layer)),
        MOST_LAYER,
      );
      whole.layers![freeKey("LAYER", layers)] = { layer, datatype: 0, color: "#2a9d8f" };
    });
  return (
    <Section title="Layers" tools={<IconButton icon={Plus} label="Add a layer" onClick={add} />}>
      <div className="layout-layer-row" aria-hidden>
        {["", "name", "layer", "datatype"].map((title) => (
          <small key={title}>{title}</small>
        ))}
      </div>
      {Object.entries(layers).map(([name, layer]) => (
        <div key={name} className="layout-layer-row" title={layer.description}>
          <input
            type="color"
            aria-label={`Colour of ${name}`}
            value={layer.color ?? "#808080"}
            onChange={({ target }) =>
              edit(
                (design) =>
                  editTechnology(design, (whole) => put(whole.layers![name], "color", target.value)),
                `colour ${name}`,
              )
            }
          />
          <NameField
            label={`Name of layer ${name}`}
            name={name}
            onRename={(to) => edit((design) => renameEntry(design, "layers", name, to))}
          />
          {(["layer", "datatype"] as const).map((key) => (
            <NumberField
              key={key}
              integer
              label={`${name} ${key}`}
              value={layer[key] ?? 0}
              onChange={(value = 0) =>
                value >= 0 && value <= MOST_LAYER ? set(name, key, value) : fail("range", "Out of range.")
              }
            />
          ))}
          <IconButton
            icon={X}
            label={`Remove ${name}`}
            onClick={() => attempt(() => edit((design) => removeEntry(design, "layers", name)))}
          />
        </div>
      ))}
    </Section>
  );
}

function PortSpecEntry({
  name,
  spec,
  scope,
}: {
  name: string;
  spec: PortSpecDefinition;
  scope: Scope;
}): ReactElement {
  const changeSpec = (recipe: (draft: PortSpecDefinition) => void): void =>
    change((whole) => {
      const draft = own(whole.port_specs, name);
      if (draft) recipe(draft);
    });
  const { profiles } = spec;
  return (
    <Entry title={name} onRemove={() => edit((design) => removeEntry(design, "port_specs", name))}>
      <NameRow
        label={`Name of port spec ${name}`}
        name={name}
        onRename={(to) => edit((design) => renameEntry(design, "port_specs", name, to))}
      />
      <Fields
        fields={PORT_SPEC}
        values={spec}
        owner={name}
        scope={scope}
        onChange={(key, value) => changeSpec((draft) => put(draft, key, value))}
      />
      {profiles.map((profile, index) => (
        <Entry
          key={index}
          open={index === 0}
          name={`${name} profile ${index + 1}`}
          title={`${index === 0 ? "Core" : "Also"} on ${profile.layer}`}
          onRemove={
            profiles.length > 1
              ? () => changeSpec((draft) => void draft.profiles.splice(index, 1))
              : undefined
          }
        >
          <Fields
            fields={PROFILE_FIELDS}
            values={profile}
            owner={`${name} ${index === 0 ? "core" : `profile ${index + 1}`}`}
            stem={name}
            scope={scope}
            onChange={(key, value) => changeSpec((draft) => put(draft.profiles[index], key, value))}
          />
        </Entry>
      ))}
      <div>
        <Button
          icon={Plus}
          onClick={() => changeSpec((draft) => void draft.profiles.push({ layer: activeLayer(), width: 2 }))}
        >
          Draw it on another layer too
        </Button>
      </div>
    </Entry>
  );
}

const BASES: { value: TechnologyName; label: string }[] = [
  { value: "basic", label: "Basic" },
  { value: "siepic_ebeam", label: "SiEPIC EBeam" },
];

function chooseBase(base: TechnologyName): void {
  const hadChanges = typeof editorState().design.technology === "object";
  edit((design) => void (design.technology = base));
  if (hadChanges)
    toast("That replaced your changes to the technology.", "info", { label: "Undo", run: undo });
}

export function TechnologyForm(): ReactElement {
  const design = useEditor((state) => state.design);
  const [technology, scope] = [technologyDefinition(design), useTechnologyScope(design)];
  const fault = useProblems(({ problems }) => problems.find(({ place }) => place.cell === ""));
  const addSpec = (): void =>
    change((whole) => {
      const spec = { profiles: [{ layer: activeLayer(), width: 0.5 }], width: 2.25, bottom: -1, top: 1.22 };
      whole.port_specs![freeKey("Guide", whole.port_specs)] = spec;
    });
  const close = (
    <IconButton
      icon={X}
      label="Close the technology"
      onClick={() => useLayout.setState({ showsTechnology: false })}
    />
  );
  return (
    <>
      <Section title="Technology" tools={close}>
        {fault && <Notice severity="error">{fault.message}</Notice>}
        <Row label="based on" tools={<NoTool />}>
          <Select
            label="Built-in technology"
            value={technology.base ?? "own"}
            options={technology.base ? BASES : [{ value: "own", label: "Nothing built in" }, ...BASES]}
            onChange={(base) => base !== "own" && chooseBase(base)}
          />
        </Row>
        <Fields
          fields={[
            { ...length("database_unit", "0.001", "The grid of files that are written."), label: "grid" },
          ]}
          values={technology}
          scope={scope}
          onChange={(key, value) => change((whole) => put(whole, key, value))}
        />
        {technology.description && <Hint>{technology.description}</Hint>}
      </Section>
      <OwnParameters
        title="Process parameters"
        values={ownParameters(design)}
        inherited={inheritedParameters(design)}
        scope={useDesignScope()}
        onChange={(name, value) => change((whole) => put(whole.parameters, name, value))}
        onRename={(from, to) => edit((draft) => renameTechnologyParameter(draft, from, to))}
      />
      <Layers layers={technology.layers} />
      <Section
        title="Port specs"
        tools={<IconButton icon={Plus} label="Add a port spec" onClick={addSpec} />}
      >
        {Object.entries(technology.port_specs ?? {}).map(([name, spec], i) => (
          <PortSpecEntry key={i} name={name} spec={spec} scope={scope} />
        ))}
      </Section>
      <Extrusions stack={technology} scope={scope} change={change} />
    </>
  );
}
