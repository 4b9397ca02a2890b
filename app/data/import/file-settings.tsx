import type { ReactNode } from "react";
import { ChoiceSelect, type Options } from "./choice-select.tsx";
import type { FileChoices } from "./choices.ts";
import styles from "./import.module.css";
import type { ImportResult } from "./upload.ts";

const ENCODINGS: Options = [
  ["utf-8", "UTF-8"],
  ["utf-16le", "UTF-16 LE"],
  ["utf-16be", "UTF-16 BE"],
  ["windows-1252", "Windows-1252"],
  ["windows-1250", "Windows-1250"],
  ["windows-1251", "Windows-1251"],
  ["iso-8859-2", "ISO 8859-2"],
  ["iso-8859-15", "ISO 8859-15"],
  ["macintosh", "Mac Roman"],
  ["shift_jis", "Shift JIS"],
  ["gb18030", "GB 18030"],
  ["big5", "Big5"],
  ["euc-kr", "EUC-KR"],
];

const SEPARATORS: Options = [
  [",", "Comma"],
  [";", "Semicolon"],
  ["\t", "Tab"],
  ["|", "Pipe"],
];

const TOTALS: Options = [
  ["", "Work it out"],
  ["true", "Drop"],
  ["false", "Keep"],
];

interface FileSettingsProps {
  /** What the importer detected. It is shown for each option that the user has not set. */
  preview?: ImportResult;
  choices: FileChoices;
  onChange: (changes: FileChoices) => void;
}

export function FileSettings({ preview, choices, onChange }: FileSettingsProps): ReactNode {
  const columns = preview?.columns.map(({ field, label }) => [field, label] as const) ?? [];
  const foundKey = preview && (columns.some(([field]) => field === preview.key) ? preview.key : "none");
  const menu = (option: keyof FileChoices, label: string, found: string | undefined, options: Options): ReactNode => (
    <ChoiceSelect
      label={label}
      value={choices[option] ?? found ?? ""}
      options={found === undefined ? [["", "Find out"], ...options] : options}
      onChange={(value) => onChange({ [option]: value })}
    />
  );
  return (
    <div className={styles.settings}>
      <label className="field">
        <span className="eyebrow">Dataset name</span>
        <input
          className="input"
          autoComplete="off"
          spellCheck={false}
          value={choices.name ?? preview?.name ?? ""}
          onChange={({ target }) => onChange({ name: target.value, replace: undefined })}
        />
      </label>
      {menu("encoding", "Encoding", preview?.encoding, ENCODINGS)}
      {menu("separator", "Separator", preview?.separator, SEPARATORS)}
      <label className="field">
        <span className="eyebrow">Header row (0: none)</span>
        <input
          className="input"
          type="number"
          min={0}
          value={choices["header-row"] ?? preview?.["header-row"] ?? ""}
          onChange={({ target }) => onChange({ "header-row": target.value })}
        />
      </label>
      {menu("key", "Key", foundKey, [...columns, ["none", "None: number the rows"]])}
      {menu("totals-row", "Totals row", "", TOTALS)}
    </div>
  );
}
