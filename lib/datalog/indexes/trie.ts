// A persistent map from 32-bit keys to leaves. It is a 16-way trie, most significant digit first, that skips the digits
// shared by all keys under a branch. Each branch records the `Owner` that made it: that writer changes it in place, and
// any other writer copies it first.

export type Owner = object;

export interface Leaf {
  readonly key: number;
}

export type Trie<T extends Leaf> = Branch<T> | T | undefined;

const DIGIT_BITS = 4;
const FANOUT = 2 ** DIGIT_BITS;
const SIGN_BIT = 1 << 31;
const NO_CHILDREN: readonly undefined[] = Array.from({ length: FANOUT }, () => undefined);

class Branch<T extends Leaf> {
  /** One of the keys under this branch. All of them have the same digits above the one at `shift`. */
  readonly key: number;
  readonly shift: number;
  readonly children: Trie<T>[];
  readonly owner: Owner;

  constructor(key: number, shift: number, children: Trie<T>[], owner: Owner) {
    this.key = key;
    this.shift = shift;
    this.children = children;
    this.owner = owner;
  }
}

/** With the sign flipped, negative keys come first. */
function digit(key: number, shift: number): number {
  return ((key ^ SIGN_BIT) >>> shift) & (FANOUT - 1);
}

export function findLeaf<T extends Leaf>(trie: Trie<T>, key: number): T | undefined {
  while (trie instanceof Branch) trie = trie.children[digit(key, trie.shift)];
  return trie !== undefined && trie.key === key ? trie : undefined;
}

export function withLeaf<T extends Leaf>(trie: Trie<T>, leaf: T, owner: Owner): Trie<T> {
  if (trie === undefined) return leaf;
  const difference = trie.key ^ leaf.key;
  if (trie instanceof Branch && difference >>> trie.shift < FANOUT) {
    const branch = trie.owner === owner ? trie : new Branch(trie.key, trie.shift, trie.children.slice(), owner);
    const slot = digit(leaf.key, trie.shift);
    branch.children[slot] = withLeaf(branch.children[slot], leaf, owner);
    return branch;
  }
  if (difference === 0) return leaf;
  const shift = (31 - Math.clz32(difference)) & -DIGIT_BITS;
  const children: Trie<T>[] = NO_CHILDREN.slice();
  children[digit(trie.key, shift)] = trie;
  children[digit(leaf.key, shift)] = leaf;
  return new Branch(leaf.key, shift, children, owner);
}

/** In order of key. */
export function leavesOf<T extends Leaf>(trie: Trie<T>, leaves: T[] = []): T[] {
  if (trie instanceof Branch) for (const child of trie.children) leavesOf(child, leaves);
  else if (trie !== undefined) leaves.push(trie);
  return leaves;
}
