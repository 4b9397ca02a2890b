/**
 * Keeps what was recently made from a text, within a number of entries and a total length of texts. New entries fill
 * one generation. When that is full, the generation before it is dropped, except for the entries read in the meantime.
 * A library would do this too, but would be the largest part of the installed engine.
 */
export class TextCache<T> {
  private readonly maxEntries: number;
  private readonly maxCharacters: number;
  private recent = new Map<string, T>();
  private older = new Map<string, T>();
  private recentCharacters = 0;

  /** The limits are for each of the two generations. */
  constructor(maxEntries: number, maxCharacters: number) {
    this.maxEntries = maxEntries;
    this.maxCharacters = maxCharacters;
  }

  get(text: string): T | undefined {
    const recent = this.recent.get(text);
    if (recent !== undefined) return recent;
    const older = this.older.get(text);
    if (older !== undefined) this.set(text, older);
    return older;
  }

  set(text: string, item: T): void {
    if (text.length > this.maxCharacters) return;
    if (!this.recent.has(text)) {
      if (this.recent.size >= this.maxEntries || this.recentCharacters + text.length > this.maxCharacters) {
        [this.older, this.recent, this.recentCharacters] = [this.recent, new Map<string, T>(), 0];
      }
      this.recentCharacters += text.length;
    }
    this.recent.set(text, item);
  }
}
