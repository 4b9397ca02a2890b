import { type ComponentProps, type ReactNode, useId, useState } from "react";
import type { FieldDescription, ListResponse, ResourceDescription } from "../../../lib/resources/model/shapes.ts";
import { encodeSegment, withParams } from "../../_lib/urls.ts";
import { useJson } from "../../_lib/use-json.ts";
import { inputText } from "./form-values.ts";

const MOST_CATEGORIES = 500;
const MOST_TARGETS = 20;

const PLACEHOLDERS: Partial<Record<FieldDescription["type"], string>> = {
  year: "YYYY",
  month: "YYYY-MM",
  date: "YYYY-MM-DD",
  instant: "YYYY-MM-DDThh:mm:ssZ",
};

/** The values that the field has in other members. */
function useCategories(resource: ResourceDescription, field: FieldDescription, wanted: boolean): string[] {
  const { name } = resource.fields.find(({ attribute }) => attribute === field.attribute) ?? field;
  const url = withParams(resource.path, { limit: 0, facets: name, "facet-limit": MOST_CATEGORIES });
  const { answer } = useJson<ListResponse>(wanted ? url : undefined);
  return answer?.facets?.[name].values.map(({ value }) => inputText(field, value)) ?? [];
}

/** The keys of the members of `target` that contain `text`. */
function useTargets(target: string | undefined, text: string): string[] {
  const { answer: resource } = useJson<ResourceDescription>(target && `/api/resources/${encodeSegment(target)}`);
  const key = resource?.fields.find(({ name, type }) => name === resource.key && type === "text");
  const filter = key && { [key.parameter]: text.trim() && `contains:${text.trim()}`, fields: key.name };
  const { answer } = useJson<ListResponse>(
    resource && filter && withParams(resource.path, { ...filter, limit: MOST_TARGETS }),
  );
  return key && answer ? answer.items.map((item) => String(item[key.name])) : [];
}

type TextInputProps = Omit<ComponentProps<"input">, "resource" | "value"> & {
  resource: ResourceDescription;
  field: FieldDescription;
  value: string;
};

/** A text input that suggests the values already in use. It accepts any text, because the server validates it. */
export function TextInput({ resource, field, ...input }: TextInputProps): ReactNode {
  const id = useId();
  const [visited, setVisited] = useState(false);
  const [isCategory, isReference] = [field.type === "category", field.type === "reference"];
  const categories = useCategories(resource, field, visited && isCategory);
  const targets = useTargets(visited && isReference ? field.resource : undefined, input.value);
  return (
    <>
      <input
        className="input"
        autoComplete="off"
        placeholder={PLACEHOLDERS[field.type]}
        list={isCategory || isReference ? id : undefined}
        onFocus={() => setVisited(true)}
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
