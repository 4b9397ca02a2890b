const MIN_BITS = 1024;

/**
 * One bit for each entity that any overlay of a segment has patched. Entities share bits, so a set bit proves nothing,
 * but a clear one spares a reader the search for a patch.
 */
export class PatchFilter {
  private readonly words: Int32Array;

  constructor(rows: number) {
    this.words = new Int32Array(2 ** Math.ceil(Math.log2(Math.max(MIN_BITS, rows))) / 32);
  }

  add(entity: number): void {
    this.words[(entity >> 5) & (this.words.length - 1)] |= 1 << entity;
  }

  mayHaveAny(firstEntity: number, count: number): boolean {
    for (let word = firstEntity >> 5; word <= (firstEntity + count) >> 5; word++) {
      if (this.words[word & (this.words.length - 1)] !== 0) return true;
    }
    return false;
  }

  mayHave(entity: number): boolean {
    return (this.words[(entity >> 5) & (this.words.length - 1)] & (1 << entity)) !== 0;
  }
}
