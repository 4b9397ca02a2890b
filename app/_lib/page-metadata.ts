import type { Metadata } from "next";
import { withParams } from "./urls.ts";

export const PREVIEW_SIZE = { width: 1200, height: 630 };

/** The pages whose preview image shows only their name. */
export const PAGE_PREVIEWS = {
  dashboard: "Superheroes, by the numbers",
  heroes: "Heroes and villains",
  powers: "What heroes can do",
  teams: "Strength in numbers",
  builder: "Build a team",
  compare: "Side by side",
  timeline: "A timeline of debuts",
};

/** What a preview image shows. It takes names and not free text, so that a link cannot make it show any words it likes. */
interface Preview {
  readonly page?: keyof typeof PAGE_PREVIEWS;
  readonly hero?: string | readonly string[];
  readonly family?: string;
  readonly team?: string;
  readonly power?: string;
}

/** The tags for a link's preview. Next.js adds the page's own title and description to them. */
export function previewMetadata(preview: Preview = {}): Metadata {
  const images = [{ url: withParams("/preview.png", { ...preview }), ...PREVIEW_SIZE }];
  return { openGraph: { siteName: "Hero Explorer", images }, twitter: { card: "summary_large_image", images } };
}

export function pageMetadata(title: string, description: string, preview?: Preview): Metadata {
  return { title, description, ...previewMetadata(preview) };
}
