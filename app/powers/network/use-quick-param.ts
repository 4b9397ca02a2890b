import { useEffect, useState } from "react";
import { useUrlState } from "../../_components/ui/navigation.tsx";

const PAUSE_MS = 120;

type Value = string | null;

/**
 * A URL parameter that only the browser needs, and that changes many times a second. The value follows at once;
 * the address follows after a pause, without asking the server.
 */
export function useQuickParam(name: string): [Value, (value: Value) => void] {
  const { params, hrefWith } = useUrlState();
  const inUrl = params.get(name);
  const [state, setState] = useState<{ value: Value; seen: Value; sent?: Value }>({ value: inUrl, seen: inUrl });
  const { value, seen, sent } = state;
  // The echo of our own write must not undo a later change. Anything else, such as Back, wins.
  if (inUrl !== seen) setState({ value: inUrl === sent ? value : inUrl, seen: inUrl });

  useEffect(() => {
    if (value === inUrl) return;
    const timer = setTimeout(() => {
      setState((current) => ({ ...current, sent: value }));
      history.replaceState(null, "", hrefWith({ [name]: value }) + location.hash);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [name, value, inUrl, hrefWith]);

  return [value, (next) => setState((current) => ({ ...current, value: next }))];
}
