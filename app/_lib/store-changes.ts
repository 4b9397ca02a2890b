import { useRouter } from "next/navigation";
import { useEffect, useEffectEvent } from "react";

const STORE_CHANGED = "store-changed";

/** Notifies the page of a write. Returns false if the page handled it and must not be refreshed. */
export function announceChange(): boolean {
  return document.dispatchEvent(new Event(STORE_CHANGED, { cancelable: true }));
}

/**
 * Calls `catchUp` at first and after any write, in place of redrawing the page. A redraw could take a form away with its
 * typing, as when the hero is deleted meanwhile.
 */
export function useOwnRefresh(catchUp: () => void): void {
  const router = useRouter();
  const onChange = useEffectEvent(catchUp);
  useEffect(() => {
    let missed = false;
    function takeOver(event: Event): void {
      event.preventDefault();
      missed = true;
      onChange();
    }
    onChange();
    document.addEventListener(STORE_CHANGED, takeOver);
    return () => {
      document.removeEventListener(STORE_CHANGED, takeOver);
      // The pages that Back would show are out of date too.
      if (missed) router.refresh();
    };
  }, [router]);
}
