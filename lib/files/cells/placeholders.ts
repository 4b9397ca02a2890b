/** Ways to write "no value": signs, words, a spreadsheet's errors, and a statistical office's `:` with its flags. */
const PLACEHOLDER =
  /^(?:[-–—?.…*_]|-{2,3}|\.{2,3}|:(?: ?[a-z]{1,3})?|#?n[/.]?a\.?|n[/.]d\.?|nan|nat|<na>|null|none|nil|unknown|missing|tb[acd]|\\n|\[[a-z]\]|\((?:[dxsz]|na)\)|#[a-z/0]+[!?])$/i;

export const isPlaceholder = (text: string): boolean => text.length < 16 && PLACEHOLDER.test(text);
