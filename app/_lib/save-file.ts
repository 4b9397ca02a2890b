/** Hands `content` to the browser as a download, named after the words of `title`. */
export function saveFile(title: string, extension: string, content: Blob): void {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["chart"];
  const link = document.createElement("a");
  link.download = `${words.join("-")}.${extension}`;
  link.href = URL.createObjectURL(content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
