import type { ReactNode } from "react";
import type { ExplorerError } from "../../../lib/support/errors.ts";
import { isRouteError, pageUrl } from "../../_server/api.ts";
import { ErrorState } from "../ui/states.tsx";

async function RouteErrorState({ error, wholePage }: { error: ExplorerError; wholePage: boolean }): Promise<ReactNode> {
  const { pathname, search } = await pageUrl();
  return (
    <ErrorState title="This view cannot be shown" wholePage={wholePage}>
      <p>
        {error.message} {error.hint}
      </p>
      <a href={pathname} className="button">
        {search === "" ? "Try again" : "Start this page afresh"}
      </a>
    </ErrorState>
  );
}

/**
 * Wraps an async page, or a part of one, so that a route's error (a mistyped filter, a transaction that does not exist)
 * is shown with its message. Next.js would hide the message, as it does for any error.
 */
export function withRouteErrors<Props>(
  render: (props: Props) => Promise<ReactNode>,
  extent: "page" | "part" = "page",
): (props: Props) => Promise<ReactNode> {
  return async function WithRouteErrors(props) {
    try {
      return await render(props);
    } catch (thrown) {
      if (!isRouteError(thrown)) throw thrown;
      return <RouteErrorState error={thrown} wholePage={extent === "page"} />;
    }
  };
}

/** Resolves to undefined on a route error. For optional parts of a page whose main part already shows that error. */
export async function unlessRouteError<T>(response: Promise<T>): Promise<T | undefined> {
  try {
    return await response;
  } catch (thrown) {
    if (isRouteError(thrown)) return undefined;
    throw thrown;
  }
}
