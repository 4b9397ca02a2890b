import { readFile } from "node:fs/promises";
import { ImageResponse } from "next/og";
import { PREVIEW_SIZE } from "../_lib/page-metadata.ts";
import { PreviewCard } from "./preview-card.tsx";
import { previewContent } from "./preview-content.ts";

const FONT = new URL("../../node_modules/@fontsource/bangers/files/bangers-latin-400-normal.woff", import.meta.url);

/** The image of a shared link. proxy.ts guards it as it does a page. */
export async function GET(request: Request): Promise<Response> {
  const content = await previewContent(new URL(request.url).searchParams);
  return new ImageResponse(<PreviewCard {...content} />, {
    ...PREVIEW_SIZE,
    fonts: [{ name: "Bangers", data: await readFile(FONT) }],
    headers: { "cache-control": "private, max-age=300" },
  });
}
