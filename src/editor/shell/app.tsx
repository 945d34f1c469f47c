import { X } from "lucide-react";
import { type ReactElement, type ReactNode, useSyncExternalStore } from "react";
import { Group, Panel, Separator } from "react-resizable-panels";
import { Canvas } from "../canvas/canvas.tsx";
import { FEATURES, allWorkspaces } from "../extensions.ts";
import { dismissToast, useMessages } from "../state/messages.ts";
import { usePanels } from "../state/panels.ts";
import { useEditor } from "../state/store.ts";
import { Boundary } from "../ui/boundary.tsx";
import { Button, IconButton } from "../ui/button.tsx";
import { SeverityIcon } from "../ui/layout.tsx";

const NARROW = matchMedia("(max-width: 820px)");

function onWidthChange(notify: () => void): () => void {
  NARROW.addEventListener("change", notify);
  return () => NARROW.removeEventListener("change", notify);
}

/** A panel that has crashed tries again after each edit, undo or change of selection. */
function Guarded({ name, children }: { name: string; children: ReactNode }): ReactElement {
  const state = useEditor();
  return (
    <Boundary name={name} retryOn={state}>
      {children}
    </Boundary>
  );
}

function Messages(): ReactElement {
  const { toasts, dialog } = useMessages();
  return (
    <>
      <Boundary name="The dialog" retryOn={dialog}>
        {dialog}
      </Boundary>
      <div className="toasts" data-region aria-live="polite">
        {toasts.map(({ id, message, tone, action }) => (
          <div key={id} className="toast" role={tone === "error" ? "alert" : undefined}>
            <SeverityIcon severity={tone === "info" ? "note" : tone} />
            <span>{message}</span>
            {action && (
              <Button
                onClick={() => {
                  dismissToast(id);
                  action.run();
                }}
              >
                {action.label}
              </Button>
            )}
            <IconButton icon={X} label="Dismiss" onClick={() => dismissToast(id)} />
          </div>
        ))}
      </div>
    </>
  );
}

function Workbench(): ReactElement {
  const { Palette, Results, Inspector, Sliders } = usePanels();
  const narrow = useSyncExternalStore(onWidthChange, () => NARROW.matches);
  const open = useEditor(({ workspace }) => workspace);
  const opening = useEditor((state) => state.opening);
  const other = allWorkspaces().find(({ id }) => id === open);
  const stage = (
    <div className="stage" data-region>
      {!other && !narrow && (
        <Guarded name="The palette">{Palette ? <Palette /> : <div className="palette" />}</Guarded>
      )}
      <Guarded name="The canvas">{other ? <other.View key={opening} /> : <Canvas />}</Guarded>
    </div>
  );
  const results = (
    <div className="results-holder" data-region>
      <Guarded name="The results">{Results && <Results key={opening} />}</Guarded>
    </div>
  );
  const side = (
    <aside className="side" aria-label="Inspector" key={opening}>
      <div className="scroll" data-region>
        <Guarded name="The inspector">{other ? <other.Inspector /> : Inspector && <Inspector />}</Guarded>
      </div>
      <Guarded name="The sliders">{Sliders && <Sliders />}</Guarded>
    </aside>
  );
  if (narrow)
    return (
      <main className="stacked">
        {stage}
        {results}
        {side}
      </main>
    );
  return (
    <main>
      <Group>
        <Panel minSize={480}>
          <Group orientation="vertical">
            <Panel minSize={120}>{stage}</Panel>
            <Separator className="separator" aria-label="Resize the results" />
            <Panel defaultSize="47%" minSize={36}>
              {results}
            </Panel>
          </Group>
        </Panel>
        <Separator className="separator" aria-label="Resize the inspector" />
        <Panel defaultSize={304} minSize={260} maxSize="50%" groupResizeBehavior="preserve-pixel-size">
          {side}
        </Panel>
      </Group>
    </main>
  );
}

export function App(): ReactElement {
  const ready = useEditor(({ opening }) => opening > 0);
  const { Toolbar, SaveFailure } = usePanels();
  return (
    <>
      <header className="top-bar" data-region>
        <h1>
          <img src="./icon.svg" alt="Etalon" width={22} height={22} />
          <span className="wide-only" aria-hidden>
            Etalon
          </span>
        </h1>
        {Toolbar && <Toolbar />}
      </header>
      {SaveFailure && <SaveFailure />}
      {ready && <Workbench />}
      {Toolbar &&
        FEATURES.map(
          ({ Host }, i) =>
            Host && (
              <Guarded key={i} name="A feature">
                <Host />
              </Guarded>
            ),
        )}
      <Messages />
    </>
  );
}
