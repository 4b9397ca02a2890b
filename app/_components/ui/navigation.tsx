"use client";

import { usePathname, useRouter, useSearchParams } from "next/navigation";
import {
  type ComponentProps,
  createContext,
  type MouseEvent,
  type ReactNode,
  useContext,
  useEffect,
  useMemo,
  useTransition,
} from "react";
import { withTimeParams, type ParamChanges, withParams } from "../../_lib/urls.ts";
import styles from "./navigation.module.css";

interface GoOptions {
  /** Replaces the history entry, as suits typing and dragging. */
  readonly replace?: boolean;
  readonly scroll?: boolean;
}

type Go = (href: string, options?: GoOptions) => void;

const GoContext = createContext<Go>((href) => window.location.assign(href));

/** Runs every navigation as one transition: the old page stays, under a progress bar, until the new one is ready. */
export function NavigationProvider({ children }: { children: ReactNode }): ReactNode {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  const go = useMemo<Go>(
    () =>
      (href, { replace = false, scroll = true } = {}) =>
        startTransition(() => router[replace ? "replace" : "push"](href, { scroll })),
    [router],
  );
  // Tells scripts that drive the site, such as its tests, that the controls now respond.
  useEffect(() => document.documentElement.setAttribute("data-ready", ""), []);
  return (
    <GoContext value={go}>
      {pending && <div className={styles.progress} role="progressbar" aria-label="Loading" />}
      {children}
    </GoContext>
  );
}

interface UrlState {
  readonly params: URLSearchParams;
  /** This page's address with some parameters changed. */
  readonly hrefWith: (changes: ParamChanges) => string;
  /** Changes this page's parameters, without scrolling. */
  readonly update: (changes: ParamChanges, options?: GoOptions) => void;
  /** Opens another page, keeping the time parameters. */
  readonly navigate: Go;
  /** Adds this page's time parameters to the URL of a page or a route. */
  readonly withPageTime: (href: string) => string;
}

export function useUrlState(): UrlState {
  const go = useContext(GoContext);
  const pathname = usePathname();
  const params = useSearchParams();
  return useMemo(() => {
    const hrefWith = (changes: ParamChanges): string => withParams(`${pathname}?${params.toString()}`, changes);
    const withPageTime = (href: string): string => withTimeParams(href, params);
    return {
      params,
      hrefWith,
      withPageTime,
      update: (changes, options) => go(hrefWith(changes), { scroll: false, ...options }),
      navigate: (href, options) => go(withPageTime(href), options),
    };
  }, [go, pathname, params]);
}

/** A click with a modifier key is left to the browser, which opens a tab or a window. */
export const hasModifierKey = ({ metaKey, ctrlKey, shiftKey, altKey }: MouseEvent): boolean =>
  metaKey || ctrlKey || shiftKey || altKey;

type AnchorProps = Omit<ComponentProps<"a">, "href"> & { scroll?: boolean };

/** Replaces Next's `Link`, which prefetches and is slow to render on a page with hundreds of links. */
function TransitionLink({ href, scroll, onClick, ...anchor }: AnchorProps & { href: string }): ReactNode {
  const go = useContext(GoContext);
  function follow(event: MouseEvent<HTMLAnchorElement>): void {
    onClick?.(event);
    if (hasModifierKey(event) || anchor.target !== undefined || event.defaultPrevented) return;
    event.preventDefault();
    go(href, { scroll });
  }
  return <a {...anchor} href={href} onClick={follow} />;
}

/** A link to one of our pages, that keeps the current page's time parameters. It works inside an SVG too. */
export function SiteLink({ href, ...anchor }: AnchorProps & { href: string }): ReactNode {
  return <TransitionLink {...anchor} href={withTimeParams(href, useSearchParams())} />;
}

/** A link to this page with some parameters changed. */
export function ParamLink({ changes, ...anchor }: AnchorProps & { changes: ParamChanges }): ReactNode {
  return <TransitionLink scroll={false} {...anchor} href={useUrlState().hrefWith(changes)} />;
}
