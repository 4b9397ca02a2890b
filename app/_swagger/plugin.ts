import type { createElement, FunctionComponent, ReactNode } from "react";

// Swagger UI has no types. These describe the little of it that is used here.
interface TaggedOperations {
  keys(): Iterable<string>;
  filter(keep: (operations: unknown, tag: string) => boolean): TaggedOperations;
}

interface OperationsProps {
  specSelectors: { taggedOperations(): TaggedOperations };
}

interface SwaggerSystem {
  React: { createElement: typeof createElement };
  fn: { resolveSubtree: (spec: { paths: Record<string, unknown> }, path: string[], options: unknown) => unknown };
}

/** From 150 routes up, Swagger UI draws only those in view, which hides the rest from Find and from screen readers. */
function listPerTag(
  List: FunctionComponent<OperationsProps>,
  { React }: SwaggerSystem,
): FunctionComponent<OperationsProps> {
  return function Operations(props): ReactNode {
    const all = props.specSelectors.taggedOperations();
    return [...all.keys()].map((tag) => {
      const own = all.filter((_, name) => name === tag);
      const specSelectors = { ...props.specSelectors, taggedOperations: () => own };
      return React.createElement(List, { ...props, specSelectors, key: tag });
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

export const SITE_PLUGIN = {
  // A path would be a link inside a button. As text, the button alone opens the route and sets the address.
  components: { DeepLink: ({ text }: { text: string }): string => text },
  wrapComponents: { operations: listPerTag },
  afterLoad: resolveOneRoute,
};
