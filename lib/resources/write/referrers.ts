import { entityRef } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import type { Edn } from "../../edn/index.ts";
import type { Catalog, Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { holdersOf } from "../model/members.ts";

/** An entity that refers to another in one of a resource's fields. It need not be a member of that resource. */
export interface Referrer {
  readonly resource: Resource;
  readonly id: Edn;
  readonly field: Field;
  /** Set if the reference is the key of one of the field's parts. */
  readonly part?: { readonly id: Edn; readonly field: Field };
}

export function referrersOf(db: Db, catalog: Catalog, target: Resource, id: Edn): Referrer[] {
  const refers = (field: Field): boolean => !field.via && field.targetKey === target.key.attribute;
  return catalog.resources.flatMap((resource) =>
    resource.fields.flatMap((field): Referrer[] => {
      if (refers(field))
        return holdersOf(db, field.attribute, entityRef(id)).map((holder) => ({ resource, id: holder, field }));
      const inner = field.parts?.fields.find(({ name }) => name === field.parts?.key);
      if (!inner || !refers(inner)) return [];
      return holdersOf(db, inner.attribute, entityRef(id)).flatMap((part) =>
        holdersOf(db, field.attribute, entityRef(part)).map((owner) => ({
          resource,
          id: owner,
          field,
          part: { id: part, field: inner },
        })),
      );
    }),
  );
}
