// The image's renderer knows only flexbox and inline styles, so the colours of tokens.css are repeated here.

import type { ReactNode } from "react";
import { designEmblem, OUTLINES, PATTERNS } from "../_components/hero/emblem-design.ts";
import type { PreviewContent } from "./preview-content.ts";

const PAPER = "#faf6ec";
const INK = "#1d1b19";
const ACCENT = "#bb2a1c";
const HIGHLIGHT = "#ffd84a";
const MAX_TITLE_LENGTH = 70;

/** Leaves out what our font lacks, because the renderer would ask another host for a font that has it. */
function printable(text: string): string {
  const unaccented = (character: string): string => character.normalize("NFD").replace(/[^ -~]/g, "");
  return text.replace(/[^ -~À-ÖØ-öø-ÿ’·]/gu, unaccented).trim();
}

function PreviewEmblem({ name, size }: { name: string; size: number }): ReactNode {
  const { outline, pattern, inks, monogram } = designEmblem(name);
  const shape = OUTLINES[outline];
  return (
    <div style={{ display: "flex", alignItems: "center", justifyContent: "center", width: size, height: size }}>
      <svg viewBox="0 0 104 104" width={size} height={size} style={{ position: "absolute" }}>
        <clipPath id="outline">
          <path d={shape} />
        </clipPath>
        <path d={shape} transform="translate(4 4)" fill={INK} />
        <path d={shape} fill={inks[0]} />
        <path d={PATTERNS[pattern]} fill={inks[1]} clipPath="url(#outline)" />
        <path d={shape} fill="none" stroke={INK} strokeWidth={3} strokeLinejoin="round" />
      </svg>
      <div style={{ marginLeft: -size / 16, color: "white", fontSize: size * 0.42, textShadow: `3px 3px 0 ${INK}` }}>
        {printable(monogram)}
      </div>
    </div>
  );
}

export function PreviewCard({ kicker, title, detail, emblems }: PreviewContent): ReactNode {
  const heading = printable(title).slice(0, MAX_TITLE_LENGTH) || "Hero Explorer";
  const isPortrait = emblems.length === 1;
  const length = heading.length * (isPortrait ? 1.5 : 1);
  const fontSize = length < 18 ? 140 : length < 30 ? 92 : 68;
  return (
    <div
      style={{
        display: "flex",
        flexDirection: "column",
        justifyContent: "space-between",
        width: "100%",
        height: "100%",
        padding: "44px 60px",
        border: `14px solid ${INK}`,
        background: PAPER,
        color: INK,
        fontFamily: "Bangers",
        letterSpacing: 2,
      }}
    >
      <div style={{ display: "flex", alignItems: "center", justifyContent: "space-between", fontSize: 44 }}>
        <div
          style={{ padding: "6px 22px", border: `4px solid ${INK}`, background: HIGHLIGHT, transform: "rotate(-2deg)" }}
        >
          {kicker}
        </div>
        <div style={{ color: ACCENT }}>Hero Explorer</div>
      </div>
      <div style={{ display: "flex", alignItems: "center", gap: 40 }}>
        {isPortrait && <PreviewEmblem name={emblems[0]} size={340} />}
        <div style={{ display: "flex", flex: 1, flexDirection: "column" }}>
          <div style={{ fontSize, lineHeight: 1.05 }}>{heading}</div>
          <div style={{ color: ACCENT, fontSize: 44 }}>{printable(detail)}</div>
        </div>
      </div>
      <div style={{ display: "flex", gap: 24, height: isPortrait ? 20 : 150 }}>
        {!isPortrait && emblems.map((name) => <PreviewEmblem key={name} name={name} size={150} />)}
      </div>
    </div>
  );
}
