import type { ReactNode } from "react";
import { ChoiceSelect, type Options } from "./choice-select.tsx";
import type { FileChoices } from "./choices.ts";
import styles from "./import.module.css";
import type { TableResult } from "./upload.ts";

const ENCODINGS: Options = [
  ["utf-8", "UTF-8"],
  ["utf-16le", "UTF-16 LE"],
  ["utf-16be", "UTF-16 BE"],
  ["windows-1252", "Windows-1252"],
  ["windows-1250", "Windows-1250"],
  ["windows-1251", "Windows-1251"],
  ["windows-1254", "Windows-1254"],
  ["windows-1257", "Windows-1257"],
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
  preview?: TableResult;
  choices: FileChoices;
  /** Several tables are named after their files, and each file's layout is found by itself. */
  isOneOfSeveral: boolean;
  onChange: (changes: FileChoices) => void;
}

export function FileSettings({ preview, choices, isOneOfSeveral, onChange }: FileSettingsProps): ReactNode {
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
  const key = menu("key", "Key", foundKey, [...columns, ["none", "None: number the rows"]]);
  if (isOneOfSeveral) return <div className={`${styles.settings} ${styles.few}`}>{key}</div>;
  const format = preview?.format ?? "csv";
  const isGrid = format === "csv" || format === "xlsx";
  const sheets = preview?.sheets?.map((name) => [name, name] as const) ?? [];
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
      {sheets.length > 1 && menu("sheet", format === "json" ? "Rows from" : "Sheet", preview?.sheet, sheets)}
      {(format === "csv" || format === "json") && menu("encoding", "Encoding", preview?.encoding, ENCODINGS)}
      {format === "csv" && menu("separator", "Separator", preview?.separator, SEPARATORS)}
      {isGrid && (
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
      )}
      {key}
      {isGrid && menu("totals-row", "Totals row", "", TOTALS)}
    </div>
  );
}
