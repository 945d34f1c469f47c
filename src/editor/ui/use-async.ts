import { useEffect, useState } from "react";
import { messageOf } from "../../design/problem.ts";

/** The outcome of `load`, which runs again whenever its identity changes. Both fields are absent at first. */
export function useAsync<T>(load: () => Promise<T>): { value?: T; failure?: string } {
  const [outcome, setOutcome] = useState<{ value?: T; failure?: string }>({});
  useEffect(() => {
    let wanted = true;
    load().then(
      (value) => wanted && setOutcome({ value }),
      (caught: unknown) => wanted && setOutcome({ failure: messageOf(caught) }),
    );
    return () => void (wanted = false);
  }, [load]);
  return outcome;
}
