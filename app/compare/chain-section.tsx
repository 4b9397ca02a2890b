import type { ReactNode } from "react";
import { label } from "../../lib/features/heroes/labels.ts";
import type { Chain, ChainLink } from "../../lib/features/heroes/queries/shapes.ts";
import { ChartFrame } from "../_components/charts/chart-frame.tsx";
import { Silhouette } from "../_components/hero/character-link.tsx";
import { Emblem } from "../_components/hero/emblem.tsx";
import { SiteLink } from "../_components/ui/navigation.tsx";
import { Section } from "../_components/ui/page-parts.tsx";
import { ParamSelect } from "../_components/ui/param-controls.tsx";
import { EmptyState } from "../_components/ui/states.tsx";
import { countOf } from "../_lib/format.ts";
import { heroHref, teamHref } from "../_lib/urls.ts";
import { read } from "../_server/api.ts";
import styles from "./chain.module.css";

const EMBLEM = 64;
const CHARACTERS = { one: "character", many: "characters" };

/** The text between two people in a chain, such as "is the father of". */
function linkText({ tie, as }: ChainLink): string {
  if (tie === "team") return `is in ${as} with`;
  if (tie === "former-team") return `has been in ${as}, as has`;
  const role = label(as).toLowerCase();
  return tie.endsWith("-of") ? `is the ${role} of` : `has as ${role}`;
}

function ChainNode({ name, hero, tip }: { name: string; hero: boolean; tip: string }): ReactNode {
  return hero ? (
    <SiteLink href={heroHref(name)} className={styles.node} data-tip={`${name}\n${tip}`}>
      <Emblem name={name} size={EMBLEM} />
      <b>{name}</b>
    </SiteLink>
  ) : (
    <span className={styles.node} data-tip={`${name}\n${tip}`}>
      <Silhouette size={EMBLEM} />
      {name}
    </span>
  );
}

function ChainEdge({ link }: { link: ChainLink }): ReactNode {
  const words = linkText(link);
  return (
    <span className={styles.tie} data-tie={link.tie}>
      <svg aria-hidden="true">
        <line x1="0" y1="0" x2="100%" y2="100%" />
      </svg>
      {link.tie.endsWith("team") ? <SiteLink href={teamHref(link.as)}>{words}</SiteLink> : <span>{words}</span>}
    </span>
  );
}

function ChainChart({ chain: { from, to, links, reached, source } }: { chain: Chain }): ReactNode {
  const steps = (links ?? []).map((link, place) => ({ link, before: links?.[place - 1]?.name ?? from }));
  const length = countOf(steps.length, { one: "link", many: "links" });
  return (
    <ChartFrame
      {...source}
      title={links ? `${from} to ${to} in ${length}` : `${from} to ${to}`}
      note={links && `${from} is within ${length} of ${countOf(reached, CHARACTERS)}.`}
      table={{
        columns: ["Character", "Tie", "Next"],
        rows: steps.map(({ link, before }) => [before, linkText(link), link.name]),
      }}
    >
      {links === null ? (
        <EmptyState sound="Snap!" title="No chain joins these two">
          {reached === 0
            ? `${from} has no teammate, relative or nemesis on record.`
            : `The ties of ${from} lead to ${countOf(reached, CHARACTERS)}, but never to ${to}.`}
        </EmptyState>
      ) : (
        <ol className={styles.chain}>
          <li>
            <ChainNode name={from} hero tip="The start of the chain" />
          </li>
          {steps.map(({ link, before }) => (
            <li key={link.name}>
              <ChainEdge link={link} />
              <ChainNode name={link.name} hero={link.hero} tip={`${before} ${linkText(link)} ${link.name}`} />
            </li>
          ))}
        </ol>
      )}
    </ChartFrame>
  );
}

export async function ChainSection({
  names,
  params,
}: {
  names: readonly string[];
  params: URLSearchParams;
}): Promise<ReactNode> {
  const from = names.find((name) => name === params.get("from")) ?? names[0];
  const others = names.filter((name) => name !== from);
  const to = others.find((name) => name === params.get("to")) ?? others[0];
  const optionsOf = (choices: readonly string[]): { value: string; label: string }[] =>
    choices.map((name) => ({ value: name, label: name }));
  return (
    <Section
      id="chain"
      title="The shortest chain"
      lead="From one to the other through teams, relatives and nemeses, found by recursive Datalog rules."
      actions={
        names.length > 2 && (
          <>
            <ParamSelect label="From" param="from" value={from} options={optionsOf(names)} />
            <ParamSelect label="To" param="to" value={to} options={optionsOf(others)} />
          </>
        )
      }
    >
      <ChainChart chain={await read("shortestChain", { query: { from, to } })} />
    </Section>
  );
}
