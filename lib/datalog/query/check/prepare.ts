import { Keyword, Sym } from "../../../edn/index.ts";
import { queryError, textAt } from "../diagnostics.ts";
import { tooComplex } from "../limits.ts";
import type { Clause, Expression, Query, Variable } from "../tree.ts";
import { linearizeClosure } from "./closures.ts";
import { Lowering } from "./lower.ts";
import { ModeChecker } from "./modes.ts";
import type { Program } from "./program.ts";
import { findRecursion } from "./recursion.ts";
import { groupRules } from "./rules.ts";
import { bindingVariables, distinctVariables, expressionParts } from "./variables.ts";

/** Checking and planning block the event loop, so the size of a query is limited. */
const MAX_CLAUSES = 2000;
const MAX_CLAUSES_PER_BODY = 250;
const MAX_VARIABLES = 500;

/** Checks a query and compiles it to a `Program`, which holds no data and may be run any number of times. */
export function prepareQuery(query: Query): Program {
  if (countClauses(query) > MAX_CLAUSES) throw tooComplex(`has more than ${MAX_CLAUSES} clauses`);
  const inputPositions = positionInputs(query);
  const lowering = new Lowering(query, inputPositions, groupRules(query.rules), prepareQuery);
  const [plain, aggregated] = findVariables(query, inputPositions);
  const results = distinctVariables([...plain, ...aggregated, ...query.with]);
  for (const part of query.find.flatMap(expressionParts)) if (part.kind === "source") lowering.input(part);
  const body = lowering.main(results);
  if (query.find.length > MAX_VARIABLES || lowering.bodies.some(({ names }) => names.length > MAX_VARIABLES)) {
    throw tooComplex(`has more than ${MAX_VARIABLES} variables`);
  }
  if (lowering.bodies.some(({ goals }) => goals.length > MAX_CLAUSES_PER_BODY)) {
    throw tooComplex(`joins more than ${MAX_CLAUSES_PER_BODY} clauses`);
  }
  const definitions = findRecursion(body);
  const modes = new ModeChecker();
  const resultPlaces = results.map((variable) => variable.place);
  modes.check(body, resultPlaces);
  definitions.forEach(linearizeClosure);
  for (const count of [query.limit, query.offset]) {
    if (count?.kind !== "variable" || inputPositions.has(count.name)) continue;
    throw queryError(count.place, "unbound-variable", `${count.name} is not an input.`, "List it in :in.");
  }
  const columns =
    query.keys?.map((key) => (key instanceof Keyword || key instanceof Sym ? key.text : (key as string))) ??
    query.find.map(({ place }) => textAt(place));
  const canRun = modes.canRun.bind(modes);
  const { bodies } = lowering;
  const patterns = bodies.flatMap(({ goals }) => goals.filter((goal) => goal.kind === "pattern"));
  const groupBy = aggregated.length > 0 ? body.parameters.slice(0, plain.length) : undefined;
  return { query, body, columns, inputPositions, bodies, patterns, groupBy, canRun };
}

function countClauses(query: Query): number {
  const ruleClauses = query.rules.flatMap((rule) => rule.clauses);
  return query.inputs.length + countWithInner(query.where) + countWithInner(ruleClauses);
}

function countWithInner(clauses: readonly Clause[]): number {
  let total = clauses.length;
  for (const clause of clauses) {
    if (clause.kind === "subquery") total += countClauses(clause.query);
    else if (clause.kind === "or") total += countWithInner(clause.branches.flat());
    else if (clause.kind === "not") total += countWithInner(clause.clauses);
  }
  return total;
}

function positionInputs(query: Query): Map<string, number> {
  const positions = new Map<string, number>();
  const seen = new Set<string>();
  for (const [position, input] of query.inputs.entries()) {
    if (input.kind === "source" || input.kind === "variable") positions.set(input.name, position);
    const declared =
      input.kind === "source" ? [input] : input.kind === "rules" ? [{ ...input, name: "%" }] : bindingVariables(input);
    for (const { name, place } of declared) {
      if (seen.has(name)) throw queryError(place, "duplicate-input", `:in lists ${name} twice.`);
      seen.add(name);
    }
  }
  return positions;
}

/** The variables of `:find` outside its aggregates, and those inside. Scalar inputs need no column. */
function findVariables(query: Query, inputs: ReadonlyMap<string, number>): [plain: Variable[], aggregated: Variable[]] {
  const parts = query.find.flatMap(expressionParts);
  const varies = (part: Expression): part is Variable => part.kind === "variable" && !inputs.has(part.name);
  const aggregates = parts.filter((part) => part.kind === "aggregate");
  const aggregated = aggregates.flatMap(({ parameters, variable }) => [...parameters.filter(varies), variable]);
  return [distinctVariables(parts.filter(varies)), aggregated];
}
