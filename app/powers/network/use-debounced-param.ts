import { useEffect, useState } from "react";
import { useUrlState } from "../../_components/ui/navigation.tsx";

const PAUSE_MS = 120;

type Value = string | null;

/**
 * A URL parameter that only the browser needs, and that changes many times a second. The value follows at once;
 * the address follows after a pause, without asking the server.
 */
export function useDebouncedParam(name: string): [Value, (value: Value) => void] {
  const { params, hrefWith } = useUrlState();
  const inUrl = params.get(name);
  const [state, setState] = useState<{ value: Value; seen: Value; sent: Value[] }>({
    value: inUrl,
    seen: inUrl,
    sent: [],
  });
  const { value, seen, sent } = state;
  // When our own write reaches the URL, it must not undo a later change. Any other change, such as Back, is adopted.
  if (inUrl !== seen) {
    const own = sent.indexOf(inUrl);
    setState(own < 0 ? { value: inUrl, seen: inUrl, sent: [] } : { value, seen: inUrl, sent: sent.slice(own + 1) });
  }

  useEffect(() => {
    if (value === inUrl) return;
    const timer = setTimeout(() => {
      setState((current) => ({ ...current, sent: [...current.sent, value] }));
      history.replaceState(null, "", hrefWith({ [name]: value }) + location.hash);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [name, value, inUrl, hrefWith]);

  return [value, (next) => setState((current) => ({ ...current, value: next }))];
}
