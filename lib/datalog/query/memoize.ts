/** Keeps a function's result for each part of a program, so that running a cached query does not work it out again. */
export function memoize<Part extends object, Result>(compute: (part: Part) => Result): (part: Part) => Result {
  const results = new WeakMap<Part, { readonly result: Result }>();
  return (part) => {
    let known = results.get(part);
    if (!known) results.set(part, (known = { result: compute(part) }));
    return known.result;
  };
}
