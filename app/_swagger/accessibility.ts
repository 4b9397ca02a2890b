const UNNAMED = ":is(select, textarea, input, .copy-to-clipboard button):not([aria-label], [id])";

function nameOf(control: Element): string {
  if (control.matches("button")) return "Copy";
  const row = control.closest<HTMLElement>("[data-param-name], [data-property-name]");
  return row?.dataset.paramName ?? row?.dataset.propertyName ?? (control.matches("select") ? "Choice" : "Request body");
}

/** Names the controls that Swagger UI leaves unnamed, and lets the keyboard scroll its code. Returns how to stop. */
export function keepAccessible(root: HTMLElement): () => void {
  const observer = new MutationObserver(() => {
    for (const control of root.querySelectorAll(UNNAMED)) control.setAttribute("aria-label", nameOf(control));
    for (const code of root.querySelectorAll("pre:not([tabindex])")) code.setAttribute("tabindex", "0");
  });
  observer.observe(root, { childList: true, subtree: true });
  return () => observer.disconnect();
}
