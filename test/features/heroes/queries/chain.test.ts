import { range } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shortestChain } from "../../../../lib/features/heroes/queries/index.ts";
import { castOf, person, ref, relative, team } from "../cast.ts";

test("a chain runs through teams, relatives and nemeses, whichever side names the other", () => {
  const db = castOf({
    A: { "team-affiliation": [team("Owls", { former: true })] },
    B: { "team-affiliation": [team("Owls")], relatives: [relative(person("Ma"), "mother")] },
    C: { relatives: [relative(person("Ma"), "aunt")] },
    D: { nemesis: [ref("C")] },
  });
  expect(shortestChain(db, "A", "D").links).toEqual([
    { name: "B", hero: true, tie: "former-team", as: "Owls" },
    { name: "Ma", hero: false, tie: "relative", as: "mother" },
    { name: "C", hero: true, tie: "relative-of", as: "aunt" },
    { name: "D", hero: true, tie: "nemesis-of", as: "nemesis" },
  ]);
  expect(shortestChain(db, "A", "A").links).toEqual([]);
});

test("a namesake's ties are not the hero's, and join nobody", () => {
  const db = castOf({
    A: { "team-affiliation": [team("Owls")] },
    B: { namesakes: [{ "team-affiliation": [team("Owls"), team("Larks")] }] },
    C: { "team-affiliation": [team("Larks")] },
  });
  expect(shortestChain(db, "A", "B")).toMatchObject({ links: null, reached: 0 });
  expect(shortestChain(db, "A", "C").links).toBeNull();
});

test("a chain may be of any length", () => {
  const db = castOf(Object.fromEntries(range(60).map((n) => [`H${n}`, n ? { nemesis: [ref(`H${n - 1}`)] } : {}])));
  expect(shortestChain(db, "H0", "H59").links).toHaveLength(59);
});

test("the chain is as short as a breadth-first search finds, and each link is real", () => {
  const HEROES = 14;
  const few = (most: number) => fc.array(fc.nat(most - 1), { maxLength: 1 });
  const cast = fc.array(fc.record({ teams: few(9), nemeses: few(HEROES), relatives: few(HEROES) }), {
    minLength: HEROES,
    maxLength: HEROES,
  });
  const check = fc.property(cast, (heroes) => {
    const entries = heroes.map(({ teams, nemeses, relatives }, n) => [
      String(n),
      {
        "team-affiliation": teams.map((each) => team(`T${each}`)),
        nemesis: nemeses.map((each) => ref(String(each))),
        relatives: relatives.map((each) => relative(ref(String(each)), "cousin")),
      },
    ]);
    const db = castOf(Object.fromEntries(entries));
    const holds = {
      team: (a: number, b: number) => heroes[a].teams.some((each) => heroes[b].teams.includes(each)),
      nemesis: (a: number, b: number) => heroes[a].nemeses.includes(b),
      "nemesis-of": (a: number, b: number) => heroes[b].nemeses.includes(a),
      relative: (a: number, b: number) => heroes[a].relatives.includes(b),
      "relative-of": (a: number, b: number) => heroes[b].relatives.includes(a),
      "former-team": () => false,
    };
    const distances = new Map([[0, 0]]);
    for (const [near, distance] of distances) {
      const tied = range(HEROES).filter((far) => Object.values(holds).some((tie) => tie(near, far)));
      for (const far of tied) if (!distances.has(far)) distances.set(far, distance + 1);
    }
    for (const to of range(HEROES)) {
      const { links } = shortestChain(db, "0", String(to));
      expect(links?.length).toBe(distances.get(to));
      const stops = [0, ...(links ?? []).map(({ name }) => Number(name))];
      expect(links?.filter(({ tie }, n) => !holds[tie](stops[n], stops[n + 1])) ?? []).toEqual([]);
    }
  });
  fc.assert(check, { seed: 1963, numRuns: 15 });
});
