import {
  ChevronDown,
  ChevronRight,
  FileBox,
  type LucideIcon,
  PenTool,
  Plus,
  Route,
  SquareFunction,
} from "lucide-react";
import { type ReactElement, useState } from "react";
import type { LayoutCell } from "../../../design/layout-schema.ts";
import { PARAMETRIC_CELLS } from "../../../layout/cells/index.ts";
import { useProblems } from "../../state/problems.ts";
import { openCircuitName, useEditor } from "../../state/store.ts";
import { IconButton } from "../../ui/button.tsx";
import { Checkbox } from "../../ui/choice.tsx";
import { Hint, Section, SeverityIcon } from "../../ui/layout.tsx";
import { Menu, MenuItem, MenuSeparator } from "../../ui/menu.tsx";
import { chooseAndOpen } from "../files/feature.tsx";
import { MaterialSwatch } from "../materials/pickers.tsx";
import { addCell } from "./commands.ts";
import type { Overview, TreeNode } from "./geometry/overview.ts";
import { materialsOf } from "./raster.tsx";
import { CIRCUIT, hasCircuit, showCell, useLayout, useShown } from "./state.ts";
import { cellTitle, counted, shortCount } from "./words.ts";

const ICONS: Readonly<Record<LayoutCell["type"], LucideIcon>> = {
  parametric: SquareFunction,
  drawn: PenTool,
  imported: FileBox,
};

const MOST_LISTED = 200;

function Branches({ tree, index, owner }: { tree: TreeNode[]; index: number; owner: string }): ReactElement {
  const inner = useLayout((state) => state.inner);
  const [unfolded, setUnfolded] = useState<number[]>([]);
  const [listed, setListed] = useState(MOST_LISTED);
  const { children } = tree[index];
  return (
    <ul className="pick-list layout-tree">
      {children.slice(0, listed).map(([child, copies, placedAs]) => {
        const [{ name, children: further }, isOpen] = [tree[child], unfolded.includes(child)];
        return (
          <li key={child}>
            <div>
              {further.length > 0 && (
                <IconButton
                  icon={isOpen ? ChevronDown : ChevronRight}
                  label={`Cells in ${name}`}
                  aria-expanded={isOpen}
                  onClick={() =>
                    setUnfolded(isOpen ? unfolded.filter((i) => i !== child) : [...unfolded, child])
                  }
                />
              )}
              <button
                type="button"
                title={name}
                aria-pressed={child === inner}
                onClick={() => showCell(owner, child)}
              >
                <span className="plain-value grow">{name}</span>
                <small className="plain-value">
                  {copies > 1 ? `× ${shortCount(copies)}` : placedAs !== name && placedAs}
                </small>
              </button>
            </div>
            {isOpen && <Branches tree={tree} index={child} owner={owner} />}
          </li>
        );
      })}
      {children.length > listed && (
        <li>
          <button type="button" className="hint" onClick={() => setListed(2 * listed)}>
            {shortCount(children.length - listed)} more…
          </button>
        </li>
      )}
    </ul>
  );
}

export function CellList({ open }: { open: string | undefined }): ReactElement {
  const design = useEditor((state) => state.design);
  const subcircuit = useEditor(openCircuitName);
  const inner = useLayout((state) => state.inner);
  const problems = useProblems((state) => state.problems);
  // The tree stays while one of its branches is being drawn.
  const shown = useShown((state) => state.overview);
  const tree = shown && (shown.subject.cell ?? CIRCUIT) === open ? shown.tree : undefined;
  const entries = [
    ...(hasCircuit(design)
      ? [{ name: CIRCUIT, title: subcircuit ?? "The circuit, routed", Icon: Route }]
      : []),
    ...Object.entries(design.layout_cells ?? {}).map(([name, { type }]) => ({
      name,
      title: name,
      Icon: ICONS[type],
    })),
  ];
  const add = (
    <Menu trigger={<IconButton icon={Plus} label="Add a cell" />}>
      <MenuItem icon={FileBox} onSelect={() => chooseAndOpen()}>
        From a GDS or OASIS file…
      </MenuItem>
      <MenuItem icon={PenTool} onSelect={() => addCell("cell", { type: "drawn" })}>
        Blank, to draw in
      </MenuItem>
      <MenuSeparator />
      {[...PARAMETRIC_CELLS.keys()].map((cell) => (
        <MenuItem
          key={cell}
          icon={SquareFunction}
          onSelect={() => addCell(cell, { type: "parametric", cell })}
        >
          {cellTitle(cell)}
        </MenuItem>
      ))}
    </Menu>
  );
  return (
    <Section title="Cells" tools={add}>
      {entries.length === 0 && <Hint>This design has none yet.</Hint>}
      <ul className="pick-list layout-cells scroll">
        {entries.map(({ name, title, Icon }) => (
          <li key={name}>
            <button
              type="button"
              aria-pressed={name === open && inner === undefined}
              onClick={() => showCell(name)}
            >
              <Icon size={14} aria-hidden />
              <span className="plain-value grow">{title}</span>
              {name !== CIRCUIT && problems.some(({ place }) => place.cell === name) && (
                <SeverityIcon severity="error" />
              )}
            </button>
            {name === open && tree && <Branches tree={tree} index={tree.length - 1} owner={name} />}
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function LayerList({ overview }: { overview: Overview }): ReactElement {
  const hidden = useLayout((state) => state.hidden);
  const isSliced = useLayout(({ slice }) => slice !== undefined);
  const { layers } = overview;
  if (isSliced) {
    return (
      <Section title="Materials">
        <ul className="layout-layers scroll">
          {materialsOf(overview).map((material) => (
            <li key={material} className="checkbox">
              <MaterialSwatch name={material} />
              {material}
            </li>
          ))}
        </ul>
      </Section>
    );
  }
  const all = (
    <Checkbox
      label="Show every layer"
      checked={layers.every(({ key }) => !hidden.includes(key))}
      onChange={(shows) => useLayout.setState({ hidden: shows ? [] : layers.map(({ key }) => key) })}
    />
  );
  return (
    <Section title="Layers" tools={layers.length > 1 && all}>
      {layers.length === 0 && <Hint>Nothing is on any layer yet.</Hint>}
      <ul className="layout-layers scroll">
        {layers.slice(0, 5 * MOST_LISTED).map(({ key, name, colour, shapes, texts }) => (
          <li key={key} title={`${counted(shapes, "shape")}, ${counted(texts, "text")}`}>
            <Checkbox
              label={`Show ${name ?? key}`}
              checked={!hidden.includes(key)}
              onChange={(shows) =>
                useLayout.setState({
                  hidden: shows ? hidden.filter((other) => other !== key) : [...hidden, key],
                })
              }
            >
              <i className="material-swatch" style={{ background: colour }} />
              <span className="grow">{name ?? key}</span>
              {name !== undefined && <small>{key}</small>}
            </Checkbox>
          </li>
        ))}
      </ul>
    </Section>
  );
}
