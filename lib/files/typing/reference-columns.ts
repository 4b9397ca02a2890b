import type { Edn } from "../../edn/index.ts";
import { unguarded } from "../csv/spreadsheet.ts";
import { TextDictionary } from "../table/dictionary.ts";
import type { Cells } from "./cells.ts";
import type { ColumnParser } from "./types.ts";

const withoutMidnight = (text: string): string => text.replace("T00:00:00.000Z", "");

/** A key as a cell would name it. */
export const keyText = (key: Edn): string =>
  typeof key === "string" ? key : key instanceof Date ? withoutMidnight(key.toISOString()) : JSON.stringify(key);

/** The other ways to write a key: an id saved as `1.0`, a date with its midnight, and our own export's apostrophe. */
const usualForm = (text: string): string => unguarded(withoutMidnight(text)).replace(/^(\d+)[.,]0$/, "$1");

/** Matches each cell to one of `keys`. Letter case is ignored if there is no exact match and only one key fits. */
export async function referenceParser({ texts, pacer }: Cells, keys: readonly Edn[]): Promise<ColumnParser> {
  const found = new Array<Edn | undefined>(texts.length).fill(undefined);
  const match = async (formOfKey: (text: string) => string, formsOfCell: (text: string) => string[]): Promise<void> => {
    const forms = new TextDictionary();
    const keyOf: (Edn | undefined)[] = [];
    await pacer.each(keys.length, (index) => {
      const code = forms.add(formOfKey(keyText(keys[index])));
      const isShared = code < keyOf.length && keyText(keyOf[code] ?? "") !== keyText(keys[index]);
      keyOf[code] = isShared ? undefined : keys[index];
    });
    await pacer.each(texts.length, (index) => {
      for (const form of formsOfCell(texts[index])) found[index] ??= keyOf[forms.find(form)];
    });
  };
  await match(
    (text) => text,
    (text) => [text, usualForm(text)],
  );
  if (found.includes(undefined))
    await match(
      (text) => text.toLowerCase(),
      (text) => [text.toLowerCase()],
    );
  return { type: "reference", read: (index) => found[index] };
}
