import { useRouter } from "next/navigation";
import { useEffect, useEffectEvent } from "react";

const STORE_CHANGED = "store-changed";

/** Notifies the page of a write. Returns false if the page handled it and must not be refreshed. */
export function notifyStoreChanged(): boolean {
  return document.dispatchEvent(new Event(STORE_CHANGED, { cancelable: true }));
}

/**
 * Calls `handler` at first and after any write, in place of redrawing the page. A redraw could unmount a form and lose what
 * was typed, for example when someone else deletes the hero.
 */
export function useStoreChanges(handler: () => void): void {
  const router = useRouter();
  const onChange = useEffectEvent(handler);
  useEffect(() => {
    let missed = false;
    function handleEvent(event: Event): void {
      event.preventDefault();
      missed = true;
      onChange();
    }
    onChange();
    document.addEventListener(STORE_CHANGED, handleEvent);
    return () => {
      document.removeEventListener(STORE_CHANGED, handleEvent);
      // The pages that Back would show are out of date too.
      if (missed) router.refresh();
    };
  }, [router]);
}
