import { type ComponentType, Suspense, lazy } from "react";

/** Loads a small piece when it is first shown, without holding up what is around it. */
export function quietly<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): ComponentType<Props> {
  const Piece = lazy(load);
  return function Quietly(props) {
    return (
      <Suspense>
        <Piece {...props} />
      </Suspense>
    );
  };
}
