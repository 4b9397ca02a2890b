import type { Edn } from "../../../edn/index.ts";

/** In order of precedence: where two files of one load give the same fact, the earlier layout wins. */
export const LAYOUTS = ["profiles", "information", "powers", "rivals"] as const;
export type Layout = (typeof LAYOUTS)[number];

export const ACTIONS = ["dropped", "corrected", "not-understood", "assumed", "namesake"] as const;
export type Action = (typeof ACTIONS)[number];

/**
 * One entry of the load report. `reason` never quotes a cell, so that none of a hero's data remains here after an
 * eviction.
 */
export interface Note {
  readonly line: number;
  /** The column's header. */
  readonly column?: string;
  readonly action: Action;
  readonly reason: string;
  readonly hero?: string;
}

/** Adds a note about the cell being read. */
export type AddNote = (action: Action, reason: string) => void;

/**
 * What is known of one character, by attribute. An attribute with many values holds an array, a reference is
 * `{name}`, and a component is the record of its own facts.
 */
export type Facts = Record<string, Edn>;

export interface HeroRow {
  readonly name: string;
  readonly line: number;
  readonly facts: Facts;
  /** The powers that the row says the character does not have. */
  readonly lacks: readonly Edn[];
  /** How many cells have a value. Of several rows with one name, the one with the most usually gets the name. */
  readonly filledCells: number;
}

export interface HeroFile {
  readonly name: string;
  readonly sha256: string;
  readonly layout: Layout;
  readonly encoding: string;
  readonly separator: string;
  readonly rows: readonly HeroRow[];
  /** The header of the column that each attribute is read from. */
  readonly columns: ReadonlyMap<string, string>;
  /** Later steps of the load add to these. */
  readonly notes: Note[];
}
