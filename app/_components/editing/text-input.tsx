import { type ComponentProps, type ReactNode, useId, useState } from "react";
import type { FieldDescription, ListResponse, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { encodeSegment, withParams } from "../../_lib/urls.ts";
import { useJson } from "../../_lib/use-request.ts";
import { inputText } from "./form-values.ts";

const MAX_CATEGORIES = 500;
const MAX_TARGETS = 20;

const PLACEHOLDERS: Partial<Record<FieldDescription["type"], string>> = {
  year: "YYYY",
  month: "YYYY-MM",
  date: "YYYY-MM-DD",
  instant: "YYYY-MM-DDThh:mm:ssZ",
};

/** The values that the field has in other members. */
function useCategories(resource: ResourceDescription, field: FieldDescription, wanted: boolean): string[] {
  const { name } = resource.fields.find(({ attribute }) => attribute === field.attribute) ?? field;
  const url = withParams(resource.path, { limit: 0, facets: name, "facet-limit": MAX_CATEGORIES });
  const { data } = useJson<ListResponse>(wanted ? url : undefined);
  return data?.facets?.[name].values.map(({ value }) => inputText(field, value)) ?? [];
}

/** The keys of the members of `target` that contain `text`. */
function useTargets(target: string | undefined, text: string): string[] {
  const { data: resource } = useJson<ResourceDescription>(target && `/api/resources/${encodeSegment(target)}`);
  const key = resource?.fields.find(({ name, type }) => name === resource.key && type === "text");
  const filter = key && { [key.parameter]: text.trim() && `contains:${text.trim()}`, fields: key.name };
  const { data } = useJson<ListResponse>(
    resource && filter && withParams(resource.path, { ...filter, limit: MAX_TARGETS }),
  );
  return key && data ? data.items.map((item) => String(item[key.name])) : [];
}

type TextInputProps = Omit<ComponentProps<"input">, "resource" | "value"> & {
  resource: ResourceDescription;
  field: FieldDescription;
  value: string;
};

/** A text input that suggests the values already in use. It accepts any text, because the server validates it. */
export function TextInput({ resource, field, ...input }: TextInputProps): ReactNode {
  const id = useId();
  const [wasFocused, setWasFocused] = useState(false);
  const [isCategory, isReference] = [field.type === "category", field.type === "reference"];
  const categories = useCategories(resource, field, wasFocused && isCategory);
  const targets = useTargets(wasFocused && isReference ? field.resource : undefined, input.value);
  return (
    <>
      <input
        className="input"
        autoComplete="off"
        placeholder={PLACEHOLDERS[field.type]}
        list={isCategory || isReference ? id : undefined}
        onFocus={() => setWasFocused(true)}
        {...input}
      />
      <datalist id={id}>
        {[...new Set([...categories, ...targets])].map((text) => (
          <option key={text} value={text} />
        ))}
      </datalist>
    </>
  );
}
