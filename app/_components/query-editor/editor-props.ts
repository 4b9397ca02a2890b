import type { Vocabulary } from "../../../lib/features/queries/vocabulary.ts";

export interface EditorProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
  /** Called for Ctrl or Cmd with Enter. */
  onRun: () => void;
  /** What to complete from. */
  vocabulary?: Vocabulary;
  /** The text of the rules that the query is given, whose names are completed too. */
  rules?: string;
  /** The route that finds the errors and warnings to underline. */
  checkUrl?: string;
}
