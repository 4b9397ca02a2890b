// Keeps a field that is the sum of others, such as a hero's total power, right when a member is edited.
//
//   stored     speed 40, strength 50, total 90
//
//   the write sets          result
//   speed 45                total 95
//   speed 45, total 95      accepted
//   speed 45, total 99      refused: the total must be 95
//   height 180              the total is not touched, even if a file gave one that does not add up

import { fsum } from "d3-array";
import { type Edn, ednEqual } from "../../edn/index.ts";
import { fieldNamed, type Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { type Item, valuesIn, withValues } from "../model/items.ts";
import { invalidBody } from "./input.ts";

/** Terms added in another order may differ by this share of their sum. */
const ROUNDING = 1e-9;

const sumFields = ({ fields }: Resource): Field[] => fields.filter(({ sumOf }) => sumOf);

function termsOf(resource: Resource, { sumOf = [] }: Field, item: Item): (readonly Edn[])[] {
  return sumOf.map((name) => valuesIn(item, fieldNamed(resource, name)));
}

/** The value that a write gives the field, if it is a new one. */
function givenSum(field: Field, before: Item, after: Item): Edn | undefined {
  const values = valuesIn(after, field);
  return ednEqual(values, valuesIn(before, field)) ? undefined : values.at(0);
}

/** The sums whose terms differ between two states of a member. */
export function movedSums(resource: Resource, before: Item, after: Item): Field[] {
  return sumFields(resource).filter(
    (field) => !ednEqual(termsOf(resource, field, before), termsOf(resource, field, after)),
  );
}

/**
 * Recomputes each sum whose terms changed, unless the same write sets it. A missing sum is added only once every term
 * has a value.
 */
export function withSums(resource: Resource, before: Item, after: Item): Item {
  return movedSums(resource, before, after).reduce((item, field) => {
    if (givenSum(field, before, item) !== undefined) return item;
    const terms = termsOf(resource, field, item);
    if (valuesIn(item, field).length === 0 && terms.some((values) => values.length === 0)) return item;
    const amounts = terms.flat().map(Number);
    return withValues(resource.fields, item, field, amounts.length > 0 ? [fsum(amounts)] : []);
  }, after);
}

/**
 * Throws if a write sets a sum that its terms do not add up to. If the member has none of the terms, any sum is
 * accepted.
 */
export function checkSums(resource: Resource, before: Item, after: Item): void {
  for (const field of sumFields(resource)) {
    const given = givenSum(field, before, after);
    const amounts = termsOf(resource, field, after).flat().map(Number);
    const sum = fsum(amounts);
    if (given === undefined || amounts.length === 0 || Math.abs(Number(given) - sum) <= Math.abs(sum) * ROUNDING)
      continue;
    throw invalidBody([{ field: field.name, detail: `must be ${sum}, the sum of ${field.sumOf?.join(", ")}` }]);
  }
}
