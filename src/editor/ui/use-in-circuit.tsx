import { ChevronDown, CircuitBoard } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { attempt } from "../state/messages.ts";
import { Button } from "./button.tsx";
import { Menu } from "./menu.tsx";
import "./use-in-circuit.css";

interface UseInCircuitProps {
  /** What the button adds, or why it cannot. */
  title: string;
  disabled?: boolean;
  /** The circuit uses the result already, so this is no longer the next step. */
  isInUse: boolean;
  onUse: () => unknown;
  /** `<MenuItem>`s for the other ways to use the result. */
  children?: ReactNode;
}

/** The way from any solver's result to the schematic. */
export function UseInCircuit({ title, disabled, isInUse, onUse, children }: UseInCircuitProps): ReactElement {
  const others = (
    <Button
      icon={ChevronDown}
      aria-label="Other ways to use it"
      title="Other ways to use it"
      disabled={disabled}
    />
  );
  return (
    <div className="inline use-in-circuit">
      <Button
        icon={CircuitBoard}
        tone={disabled || isInUse ? "plain" : "primary"}

        title={title}
        disabled={disabled}
        onClick={() => attempt(onUse)}
      >
        Use in circuit
      </Button>
      {children && (
        <Menu align="end" trigger={others}>
          {children}
        </Menu>
      )}
    </div>
  );
}
