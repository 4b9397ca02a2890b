import {
  type Body,
  callMode,
  ENTITY,
  type Goal,
  type InvokeGoal,
  isBound,
  isFixed,
  type Mode,
  NO_SLOT,
  type PatternGoal,
  type Program,
  type Slot,
  slotAt,
  TX,
  VALUE,
} from "../check/program.ts";
import { passesComputed } from "./computed-calls.ts";
import { domainsAfter, type Estimate, estimateCall, estimatePattern, estimateTable } from "./estimates.ts";
import type { Candidate, Progress } from "./order.ts";
import { acceptedOutcomes, EQUAL, type RangeBound, rangeBoundsOn } from "./ranges.ts";
import type { Counts, Statistics } from "./statistics.ts";
import { canStopAtFirst } from "./steps.ts";
import { bindsEntity, entityNameSlots, isConnected, Tier, tierOfCall } from "./tiers.ts";

/** A pattern with no more matches for each row than this is cheaper to follow and check than to intersect. */
const MIN_FAN_OUT_TO_INTERSECT = 1.5;
/** Guesses at the share of the values that lie beyond one bound that is a variable, or between two. */
const ONE_BOUND_PASSES = 0.3;
const TWO_BOUNDS_PASS = 0.01;
const RANGE_COST = 30;
/** A range gives its entities in no order. Where it keeps most of a large attribute, a scan and a filter are faster. */
const WIDE_RANGE = 0.5;
const LARGE_ATTRIBUTE = 10_000;

/** What a body's candidates are estimated from. */
export interface Setting {
  readonly program: Program;
  readonly statistics: Statistics;
  readonly body: Body;
  readonly mode: Mode | undefined;
  readonly outputs: readonly Slot[];
  /** The goals that must run as late as possible. */
  readonly failed: readonly Goal[];
  estimateInvoke(goal: InvokeGoal, mode: Mode): Estimate;
}

type Access = Estimate & Pick<Candidate, "rangeBounds" | "partners">;

/** Works out, for one body, how each goal would run as the next step and what it would give. */
export class Candidates {
  /** The goals that may bind a lookup ref or an ident. */
  readonly nameBinders: readonly Goal[];
  private readonly setting: Setting;
  private readonly recursiveCalls: readonly Goal[];
  private readonly computes: boolean;
  /** The share of rows that pass a comparison with a fixed value, where the range has been counted. */
  private readonly passes = new Map<Goal, number>();

  constructor(setting: Setting) {
    const { program, statistics, body } = setting;
    this.setting = setting;
    this.recursiveCalls = body.goals.filter((goal) => callsBack(goal, body));
    const cycle = this.recursiveCalls.find((goal) => goal.kind === "invoke")?.definition.cycle;
    this.computes = cycle !== undefined && passesComputed(cycle);
    this.nameBinders = body.goals.filter(
      (goal) => !program.query.literalIds && entityNameSlots(goal, statistics).length,
    );
    for (const goal of body.goals) {
      const counts = statistics.get(goal);
      if (goal.kind !== "pattern" || counts?.kind !== "attribute" || slotAt(goal, VALUE) === NO_SLOT) continue;
      const filters = new Set(rangeBoundsOn(slotAt(goal, VALUE), body.goals).map((bound) => bound.goal));
      const share = (counts.selected / Math.max(1, counts.rows)) ** (1 / filters.size);
      for (const filter of filters) this.passes.set(filter, share);
    }
  }

  /** Undefined if the goal cannot run yet. With `mustRange`, a scan is narrowed to its range however wide that is. */
  candidate(goal: Goal, progress: Progress, mustRange = false): Candidate | undefined {
    const { program, statistics, outputs } = this.setting;
    const { bound, left } = progress;
    if (!program.canRun(goal, bound) && !canBindByEquality(goal, bound)) return undefined;
    const access = this.access(goal, progress, mustRange);
    const fresh = goal.slots.filter((slot) => !bound.has(slot));
    const readers = left.filter((other) => other !== goal && other.slots.some((slot) => fresh.includes(slot)));
    const isUnused = readers.length === 0 && !fresh.some((slot) => outputs.includes(slot));
    let passesAhead = 1;
    for (const other of readers) {
      const isFilter = other.kind === "call" && !other.target && !access.rangeBounds.some((one) => one.goal === other);
      if (!isFilter || other.slots.some((slot) => !bound.has(slot) && !fresh.includes(slot))) continue;
      passesAhead *= this.passes.get(other) ?? estimateCall(other, new Set(other.slots)).fanOut;
    }
    const counts = statistics.get(goal);
    return {
      goal,
      ...access,
      fanOut: isUnused && canStopAtFirst(goal, statistics) ? Math.min(1, access.fanOut) : access.fanOut,
      tier: this.tier(goal, progress),
      passesAhead,
      isDeadEnd: fresh.length > 0 && readers.length === 0,
      domains:
        goal.kind === "pattern" && counts?.kind === "attribute" ? domainsAfter(goal, counts, progress.domains) : [],
    };
  }

  private tier(goal: Goal, { bound, left }: Progress): number {
    const { statistics, body, mode = "", failed } = this.setting;
    if (failed.includes(goal)) return Tier.failed;
    const awaits = (nameBinder: Goal): boolean =>
      left.includes(nameBinder) && bindsEntity(goal, entityNameSlots(nameBinder, statistics), statistics, bound);
    if (this.nameBinders.some(awaits)) return Tier.awaitsEntityName;
    if (goal.kind === "invoke" && this.recursiveCalls.includes(goal)) {
      return tierOfCall(goal, body, mode, bound, this.computes);
    }
    return this.recursiveCalls.length === 0 || isConnected(goal, bound) ? Tier.normal : Tier.unconnected;
  }

  private access(goal: Goal, progress: Progress, mustRange: boolean): Access {
    const { bound, domains } = progress;
    const plain = ({ fanOut, cost }: Estimate): Access => ({ fanOut, cost, rangeBounds: [], partners: [] });
    if (goal.kind === "invoke") {
      const isOwn = this.recursiveCalls.includes(goal);
      return plain(isOwn ? { fanOut: 1, cost: 1 } : this.setting.estimateInvoke(goal, callMode(goal, bound)));
    }
    const counts = this.setting.statistics.get(goal);
    if (!counts && goal.kind === "call") {
      const { fanOut, cost } = estimateCall(goal, bound);
      return plain({ fanOut: this.passes.get(goal) ?? fanOut, cost });
    }
    if (!counts) throw new Error("Every pattern and input has counts.");
    if (goal.kind !== "pattern" || counts.kind === "table") return plain(estimateTable(goal, counts, bound));
    const estimate = estimatePattern(goal, counts, bound, domains);
    if (counts.kind !== "attribute") return plain(estimate);
    return (
      this.range(goal, counts, progress, mustRange) ?? this.intersection(goal, counts, progress) ?? plain(estimate)
    );
  }

  /** A scan that comparisons narrow to a range. */
  private range(goal: PatternGoal, counts: Counts, { bound, left }: Progress, mustRange: boolean): Access | undefined {
    const slot = slotAt(goal, VALUE);
    if (slot === NO_SLOT || bound.has(slot) || isBound(goal.operands[ENTITY], bound)) return undefined;
    const rangeBounds = rangeBoundsOn(slot, left, bound);
    const varying = new Set(rangeBounds.filter(({ operand }) => !isFixed(operand)).map(({ side }: RangeBound) => side));
    if (varying.size > 0) {
      const fanOut = counts.selected * (varying.size > 1 ? TWO_BOUNDS_PASS : ONE_BOUND_PASSES);
      return { fanOut, cost: RANGE_COST, rangeBounds, partners: [] };
    }
    const isJoined = left.some((other) => other !== goal && other.slots.includes(slotAt(goal, ENTITY)));
    const isWide = isJoined && counts.rows > LARGE_ATTRIBUTE && counts.selected > WIDE_RANGE * counts.rows;
    if (rangeBounds.length === 0 || (isWide && !mustRange)) return undefined;
    return { fanOut: counts.selected, cost: 1, rangeBounds, partners: [] };
  }

  /** A pattern that leads from a bound variable to a new one, together with the others that lead to the same. */
  private intersection(goal: PatternGoal, counts: Counts, { bound, domains, left }: Progress): Access | undefined {
    const { statistics } = this.setting;
    const reach = (other: Goal): { slot: Slot; fanOut: number } | undefined => {
      const its = statistics.get(other);
      if (other.kind !== "pattern" || its?.kind !== "attribute" || other.operands.length !== TX) return undefined;
      const fresh = other.slots.filter((slot) => !bound.has(slot));
      if (other.input !== goal.input || other.slots.length !== 2 || fresh.length !== 1) return undefined;
      const { fanOut } = estimatePattern(other, its, bound, domains);
      return fanOut > MIN_FAN_OUT_TO_INTERSECT ? { slot: fresh[0], fanOut } : undefined;
    };
    const own = reach(goal);
    if (!own) return undefined;
    const boundAfter = new Set([...goal.slots, ...bound]);
    const domainsThen = new Map([...domains, ...domainsAfter(goal, counts, domains)]);
    const partners: PatternGoal[] = [];
    let { fanOut } = own;
    let shortest = fanOut;
    for (const other of left) {
      const its = other !== goal && other.slots.includes(own.slot) ? reach(other) : undefined;
      const itsCounts = statistics.get(other);
      if (!its || other.kind !== "pattern" || !itsCounts) continue;
      partners.push(other);
      shortest = Math.min(shortest, its.fanOut);
      fanOut *= estimatePattern(other, itsCounts, boundAfter, domainsThen).fanOut;
    }
    if (partners.length === 0) return undefined;
    return { fanOut: Math.min(fanOut, shortest), cost: 1 + partners.length + shortest / 2, rangeBounds: [], partners };
  }
}

/** Whether a goal calls a definition that leads back to the body it stands in. */
function callsBack(goal: Goal, body: Body): boolean {
  if (goal.kind !== "invoke" || !goal.definition.cycle) return false;
  return [...goal.definition.cycle].some(({ bodies }) => bodies.includes(body));
}

function canBindByEquality(goal: Goal, bound: ReadonlySet<Slot>): boolean {
  return (
    goal.kind === "call" && acceptedOutcomes(goal) === EQUAL && goal.operands.some((operand) => isBound(operand, bound))
  );
}
