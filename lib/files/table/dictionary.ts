const FIRST_CAPACITY = 16;
const EMPTY = 0;
/** Drawn anew by each process, so that no file can be made whose texts all collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * Numbers the distinct texts of a column, in the order of their first appearance.
 *
 * A `Map` would not do. V8 makes a substring as a view into its parent, so each key would keep a whole chunk of the
 * file alive, and a key cannot be swapped for a copy. A large `Map` also stops the process for long when it grows.
 */
export class TextDictionary {
  readonly texts: string[] = [];
  // An open-addressed hash table, at most half full. Slot i is the pair at 2i: a text's hash, and its code plus 1.
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private detached = 0;

  /** The text's code, which is new if the text is. */
  add(text: string): number {
    const hash = hashOf(text);
    const slot = this.slotOf(text, hash);
    if (this.slots[slot + 1] !== EMPTY) return this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.texts.push(text);
    if (this.texts.length * 4 > this.slots.length) this.grow();
    return this.texts.length - 1;
  }

  /** The text's code, or -1. */
  find(text: string): number {
    return this.slots[this.slotOf(text, hashOf(text)) + 1] - 1;
  }

  /** Replaces the texts that were added since the last call with copies, which frees what they were cut from. */
  detach(): void {
    if (this.detached === this.texts.length) return;
    for (const copy of copied(this.texts.slice(this.detached))) this.texts[this.detached++] = copy;
  }

  private slotOf(text: string, hash: number): number {
    const { slots, texts } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== EMPTY && (slots[slot] !== hash || texts[slots[slot + 1] - 1] !== text)) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === EMPTY) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== EMPTY) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** Copies that share no memory with the originals. */
export const copied = (texts: string[]): string[] => structuredClone(texts);

/** FNV-1a, with the high bits folded into the low ones that pick the slot. */
function hashOf(text: string): number {
  let hash = SEED;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
