import { canonicalEdn, type Edn, isRecord, Keyword, List, Tagged } from "../../edn/index.ts";

/** Whether the value is made of other values, so that equality must look inside it. */
export function isComposite(value: object): boolean {
  if (value instanceof Keyword) return false;
  return (
    Array.isArray(value) ||
    value instanceof Set ||
    value instanceof Map ||
    value instanceof List ||
    value instanceof Tagged ||
    isRecord(value)
  );
}

/** A map keyed by EDN equality. What is not EDN, such as a function, is keyed by identity. */
export class ValueMap<T> {
  private readonly atoms = new Map<unknown, T>();
  private instants: Map<unknown, T> | undefined;
  private composites: Map<unknown, T> | undefined;

  get(value: unknown): T | undefined {
    if (typeof value !== "object" || value === null) return this.atoms.get(value);
    if (value instanceof Date) return this.instants?.get(value.getTime());
    return isComposite(value) ? this.composites?.get(canonicalEdn(value as Edn)) : this.atoms.get(value);
  }

  set(value: unknown, item: T): void {
    if (typeof value !== "object" || value === null) this.atoms.set(value, item);
    else if (value instanceof Date) (this.instants ??= new Map()).set(value.getTime(), item);
    else if (isComposite(value)) (this.composites ??= new Map()).set(canonicalEdn(value as Edn), item);
    else this.atoms.set(value, item);
  }
}
