import { label } from "../../lib/features/heroes/labels.ts";
import { describeCard, MEMBERS, POWERS, RELATIVES } from "../_components/hero/hero-text.ts";
import { unlessRouteError } from "../_components/shell/route-errors.tsx";
import { countOf, HEROES, listOf } from "../_lib/format.ts";
import { PAGE_PREVIEWS } from "../_lib/page-metadata.ts";
import { read } from "../_server/api.ts";

export interface PreviewContent {
  readonly kicker: string;
  readonly title: string;
  readonly detail: string;
  /** The names whose emblems are drawn. */
  readonly emblems: readonly string[];
}

const MAX_EMBLEMS = 6;
const TAGLINE = "Heroes, powers, teams and families";

const namesOf = (items: readonly { name: string }[]): string[] => items.slice(0, MAX_EMBLEMS).map(({ name }) => name);

async function ofPage(params: URLSearchParams): Promise<PreviewContent> {
  const title = Object.entries(PAGE_PREVIEWS).find(([page]) => page === params.get("page"))?.[1];
  const ranking = await unlessRouteError(read("powerRanking"));
  return {
    kicker: "Explore",
    title: title ?? "Hero Explorer",
    detail: TAGLINE,
    emblems: namesOf(ranking?.heroes.items ?? []),
  };
}

async function ofSubject(params: URLSearchParams): Promise<PreviewContent | undefined> {
  const [page, team, power, family] = ["page", "team", "power", "family"].map((name) => params.get(name));
  const hero = params.getAll("hero");
  if (team) {
    const { members, powers } = await read("teamProfile", { query: { name: team } });
    const detail = `${countOf(members.items.length, MEMBERS)} · ${countOf(powers.items.length, POWERS)}`;
    return { kicker: "Team", title: team, detail, emblems: namesOf(members.items) };
  }
  if (power) {
    const { items, total } = await read("powerHolders", { query: { power, limit: MAX_EMBLEMS } });
    return { kicker: "Power", title: label(power), detail: countOf(total, HEROES), emblems: namesOf(items) };
  }
  if (family) {
    const { people } = await read("familyTree", { query: { name: family } });
    const heroes = people.filter((person) => person.hero).toSorted((a, b) => a.links - b.links);
    return {
      kicker: "Family tree",
      title: family,
      detail: countOf(people.length - 1, RELATIVES),
      emblems: namesOf(heroes),
    };
  }
  if (hero.length === 0) return undefined;
  const { heroes, powers } = await read("powerCoverage", { query: { hero, limit: 0 } });
  const emblems = namesOf(heroes);
  if (page === null) return { kicker: "Profile", title: heroes[0].name, detail: describeCard(heroes[0]), emblems };
  const detail = `${countOf(powers.items.length, POWERS)} between them`;
  if (page === "compare") return { kicker: "Compare", title: emblems.join(" vs "), detail, emblems };
  return {
    kicker: "A team",
    title: listOf(
      heroes.map(({ name }) => name),
      2,
    ),
    detail,
    emblems,
  };
}

/** What the image says. A name that is not in the store gets the page's or the site's general image. */
export async function previewContent(params: URLSearchParams): Promise<PreviewContent> {
  return (await unlessRouteError(ofSubject(params))) ?? ofPage(params);
}
