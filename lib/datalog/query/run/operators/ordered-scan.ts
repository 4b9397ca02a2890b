import type { Task } from "../../../../support/task.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import type { ValueRange } from "../../../indexes/range.ts";
import { ENTITY, type PatternGoal, slotAt, VALUE } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import type { Execution } from "../execution.ts";
import type { Operator, Sink, Stream } from "../operator.ts";
import { rangeOf } from "../sources.ts";
import { crossJoin } from "./cross.ts";

/** The lengths of stretches, in batches. */
const FIRST_STRETCH = 1 / 128;
const MAX_STRETCH = 4;

/**
 * The first step of a query that wants only its least or greatest rows. It reads an attribute from that end, in growing
 * stretches, until the sink has its page. A stretch ends where the value changes, so every later row sorts after it.
 */
export class OrderedScan implements Operator {
  private readonly execution: Execution;
  private readonly step: Step;
  private readonly goal: PatternGoal;
  private readonly index: AttributeIndex;
  private readonly sink: Sink;

  constructor(execution: Execution, step: Step, goal: PatternGoal, index: AttributeIndex, sink: Sink) {
    this.execution = execution;
    this.step = step;
    this.goal = goal;
    this.index = index;
    this.sink = sink;
  }

  // eslint-disable-next-line require-yield -- The work is done as the stream is read.
  *open(): Task<Stream> {
    return this.stretches();
  }

  private *stretches(): Stream {
    const { execution, step, index } = this;
    const descends = step.direction === "desc";
    let rest = rangeOf(execution, step.rangeBounds);
    // The packed rows only choose where stretches end. Reading a stretch takes the patches into account.
    const { values } = index.packedRange(rest);
    for (
      let length = Math.ceil(FIRST_STRETCH * execution.buffers.rows), taken = length;
      taken < values.length;
      taken += length
    ) {
      const value = execution.decode(values[descends ? values.length - taken : taken - 1]);
      const [upTo, after] = [true, false].map((inclusive) => ({ value, inclusive }));
      yield* this.read(descends ? { lower: upTo, upper: rest.upper } : { lower: rest.lower, upper: upTo });
      if (this.sink.hasPage) return;
      rest = descends ? { lower: rest.lower, upper: after } : { lower: after, upper: rest.upper };
      length = Math.min(2 * length, MAX_STRETCH * execution.buffers.rows);
    }
    yield* this.read(rest);
  }

  private read(range: ValueRange): Stream {
    const { entities, values } = this.index.range(range);
    const slots = [slotAt(this.goal, ENTITY), slotAt(this.goal, VALUE)];
    return crossJoin(this.execution.buffers, 1, slots, () => ({ size: entities.length, columns: [entities, values] }));
  }
}
