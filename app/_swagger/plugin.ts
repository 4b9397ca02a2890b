import type { createElement, FunctionComponent, ReactNode } from "react";
import { send } from "../_lib/fetch-json.ts";

export const DOCUMENT_URL = "/swagger.json";

// Swagger UI has no types. These describe the little of it that is used here.
interface TaggedOperations {
  keys(): Iterable<string>;
  filter(keep: (operations: unknown, tag: string) => boolean): TaggedOperations;
}

interface OperationsProps {
  specSelectors: {
    taggedOperations(): TaggedOperations;
    tagDetails(tag: string): { get(key: string): unknown } | undefined;
  };
  getConfigs(): Record<string, unknown>;
}

interface SwaggerSystem {
  specActions: { updateSpec: (text: string) => void };
  React: { createElement: typeof createElement };
  fn: { resolveSubtree: (spec: { paths: Record<string, unknown> }, path: string[], options: unknown) => unknown };
}

/**
 * Draws a list for each tag, unfolded if the document says so. In one list of 150 routes or more, Swagger UI would draw
 * only those in view, which hides the rest from Find and from screen readers.
 */
function listPerTag(
  List: FunctionComponent<OperationsProps>,
  { React }: SwaggerSystem,
): FunctionComponent<OperationsProps> {
  return function Operations(props): ReactNode {
    const all = props.specSelectors.taggedOperations();
    return [...all.keys()].map((tag) => {
      const own = all.filter((_, name) => name === tag);
      const specSelectors = { ...props.specSelectors, taggedOperations: () => own };
      const docExpansion = props.specSelectors.tagDetails(tag)?.get("x-unfolded") ? "list" : "none";
      const getConfigs = (): Record<string, unknown> => ({ ...props.getConfigs(), docExpansion });
      return React.createElement(List, { ...props, specSelectors, getConfigs, key: tag });
    });
  };
}

/** Opening a route would otherwise parse the whole document again, which takes seconds. No route refers to another. */
function resolveOneRoute({ fn }: SwaggerSystem): void {
  const { resolveSubtree } = fn;
  fn.resolveSubtree = (spec, path, options) => {
    const [section, route] = path;
    const needed = section === "paths" && route ? { ...spec, paths: { [route]: spec.paths[route] } } : spec;
    return resolveSubtree(needed, path, options);
  };
}

type Authorize = (schemes: { bearer?: { value: string } }) => unknown;

/** The routes that are generated from the data are described only to those who may read it. */
function reloadSpecOnAuthorize(authorize: Authorize, { specActions }: SwaggerSystem): Authorize {
  return (schemes) => {
    if (!schemes.bearer) return authorize(schemes);
    send(DOCUMENT_URL, { headers: { authorization: `Bearer ${schemes.bearer.value}` } })
      .then(async (response) => specActions.updateSpec(await response.text()))
      // A bad token is reported as soon as the user tries a route.
      .catch(() => undefined);
    return authorize(schemes);
  };
}

export const SITE_PLUGIN = {
  // A path would be a link inside a button. As text, the button alone opens the route and sets the address.
  components: { DeepLink: ({ text }: { text: string }): string => text },
  wrapComponents: { operations: listPerTag },
  statePlugins: { auth: { wrapActions: { authorize: reloadSpecOnAuthorize } } },
  afterLoad: resolveOneRoute,
};
