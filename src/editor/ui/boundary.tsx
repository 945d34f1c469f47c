import { Component, type ReactNode, Suspense } from "react";
import { messageOf } from "../../design/problem.ts";
import { Button } from "./button.tsx";
import { Empty } from "./layout.tsx";

interface BoundaryProps {
  /** What failed, such as "The inspector". */
  name: string;
  /** It tries again whenever this changes. */
  retryOn?: unknown;
  children: ReactNode;
}

interface BoundaryState {
  failure?: string;
  retryOn?: unknown;
}

/** Keeps a crash inside one panel, and waits for what the panel loads lazily. */
export class Boundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = {};

  static getDerivedStateFromError = (caught: unknown): BoundaryState => ({ failure: messageOf(caught) });

  static getDerivedStateFromProps = (
    { retryOn }: BoundaryProps,
    state: BoundaryState,
  ): BoundaryState | null => (retryOn === state.retryOn ? null : { retryOn, failure: undefined });

  override render(): ReactNode {
    if (this.state.failure === undefined) return <Suspense>{this.props.children}</Suspense>;
    return (
      <Empty>
        <p role="alert">
          {this.props.name} could not be shown: {this.state.failure}
        </p>
        <p>Your design is safe.</p>
        <Button onClick={() => this.setState({ failure: undefined })}>Try again</Button>
      </Empty>
    );
  }
}
