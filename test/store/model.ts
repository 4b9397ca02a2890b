/** XTDB's valid-time rules, written as plainly as they can be: one unsorted list, filtered for every question. */
export interface Fact {
  readonly id: string;
  readonly validTime: number;
  readonly txId: number;
  /** Null for a deletion. */
  readonly value: number | null;
}

const byTime = (a: Fact, b: Fact) => a.validTime - b.validTime || a.txId - b.txId;

export class Model {
  constructor(private facts: Fact[] = []) {}

  copy(): Model {
    return new Model([...this.facts]);
  }

  history(id: string, validTime = Infinity, txId = Infinity): Fact[] {
    return this.facts.filter((fact) => fact.id === id && fact.validTime <= validTime && fact.txId <= txId).sort(byTime);
  }

  read(id: string, validTime: number, txId = Infinity): Fact | undefined {
    return this.history(id, validTime, txId).at(-1);
  }

  write(id: string, value: number | null, txId: number, start: number, end?: number): void {
    if (start === end) return;
    const later = [...new Set(this.history(id).map((fact) => fact.validTime))].filter((time) => time > start);
    const times = [start];
    if (end === undefined) {
      const version = this.read(id, start);
      for (const time of later) {
        const piece = this.read(id, time);
        if (!version || piece?.txId !== version.txId || piece.value !== version.value) break;
        times.push(time);
      }
    } else {
      times.push(...later.filter((time) => time < end));
      this.set({ ...(this.read(id, end) ?? { id, txId, value: null }), validTime: end });
    }
    for (const validTime of times) this.set({ id, validTime, txId, value });
  }

  evict(id: string): void {
    this.facts = this.facts.filter((fact) => fact.id !== id);
  }

  private set(fact: Fact): void {
    this.facts = [...this.facts.filter((other) => other.id !== fact.id || byTime(other, fact) !== 0), fact];
  }
}
