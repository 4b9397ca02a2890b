/** Drops apostrophes, lowers the case and joins the words with hyphens. Letters of any script survive. */
export function slug(text: string): string {
  const words = text
    .replace(/['’‘ʼ`´]/g, "")
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  return words?.join("-") ?? "";
}
