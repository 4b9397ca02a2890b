import { useEffect, useLayoutEffect, useRef, useState } from "react";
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
  const [value, setValue] = useState(inUrl);
  /** Values that were written to the address, and that Next.js has not reported back yet. */
  const sent = useRef<Value[]>([]);

  // When our own write comes back, it must not undo a later change. Any other change, such as Back, is adopted.
  // This waits for the commit, because a gesture can interrupt the render that brings the new address.
  useLayoutEffect(() => {
    const own = sent.current.indexOf(inUrl);
    sent.current = own < 0 ? [] : sent.current.slice(own + 1);
    if (own < 0) setValue(inUrl);
  }, [inUrl]);

  useEffect(() => {
    if (value === inUrl) return;
    const timer = setTimeout(() => {
      if (sent.current.at(-1) !== value) sent.current.push(value);
      history.replaceState(null, "", hrefWith({ [name]: value }) + location.hash);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [name, value, inUrl, hrefWith]);

  return [value, setValue];
}
