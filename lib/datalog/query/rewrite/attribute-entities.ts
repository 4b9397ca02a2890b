// Joins an attribute with the entity that defines it. A datom's attribute is a keyword, while its definition is an
// entity with that keyword as its :db/ident. So a variable that stands in both positions needs a step between them.
//
//   written     [?e ?a] [?a :db/doc ?doc]
//   rewritten   [?e ?a] (or-join [?a ?doc] (and [?x :db/ident ?a] [?x :db/doc ?doc])
//                                          [?a :db/doc ?doc])
//
// The second branch keeps an entity whose id is the keyword itself. The variable's outermost use decides what it holds.
// In `[?a :db/doc _] (not [_ ?a])` it holds the entity, so the inner pattern is the one that is rewritten. If both
// uses are equally far out, it holds the keyword. Either way the answer does not depend on the order of the joins.

import { kw } from "../../../edn/index.ts";
import { IDENT } from "../../schema/schema.ts";
import type { Clause, Pattern, Query, Rule, RuleCall, Term } from "../tree.ts";
import { constant, hiddenVariable, inPlaceOf, mapInnerClauses, rewriteSubquery, sourceOf } from "./clauses.ts";

type Role = "entity" | "attribute";
type Roles = ReadonlyMap<string, Role>;

const PATTERN_ROLES: readonly Role[] = ["entity", "attribute"];

export function joinAttributeEntities(query: Query, databases: ReadonlySet<string>): Query {
  const joiner = new AttributeJoiner(query.rules, databases);
  return {
    ...query,
    where: joiner.rewrite(query.where, "$", new Map()),
    rules: query.rules.map((rule) => ({ ...rule, clauses: joiner.rewrite(rule.clauses, "$", new Map()) })),
  };
}

const termsOf = (clause: Pattern | RuleCall): readonly Term[] =>
  clause.kind === "pattern" ? clause.terms : clause.args;

class AttributeJoiner {
  private readonly rules: readonly Rule[];
  private readonly databases: ReadonlySet<string>;
  private readonly parameterRoles = new Map<string, readonly (Role | undefined)[]>();

  constructor(rules: readonly Rule[], databases: ReadonlySet<string>) {
    this.rules = rules;
    this.databases = databases;
  }

  rewrite(clauses: readonly Clause[], enclosing: string, outer: Roles): Clause[] {
    const roles = new Map([...this.rolesIn(clauses, enclosing), ...outer]);
    return clauses.map((clause) => {
      const source = sourceOf(clause, enclosing);
      if (clause.kind === "subquery") return rewriteSubquery(clause, this.databases, joinAttributeEntities);
      if (clause.kind === "pattern" || clause.kind === "rule") return this.bridge(clause, source, roles);
      return mapInnerClauses(clause, (inner) => this.rewrite(inner, source, sharedWith(clause, roles)));
    });
  }

  /** What each variable holds, going by these clauses. An `or` binds variables too, so it counts. A `not` does not. */
  private rolesIn(clauses: readonly Clause[], enclosing: string): Roles {
    const roles = new Map<string, Role>();
    const note = (name: string, role: Role | undefined): void => {
      if (role && roles.get(name) !== "attribute") roles.set(name, role);
    };
    for (const clause of clauses) {
      const source = sourceOf(clause, enclosing);
      if (clause.kind === "or") {
        for (const [name, role] of sharedWith(clause, this.rolesIn(clause.branches.flat(), source))) note(name, role);
      } else if (clause.kind === "pattern" || clause.kind === "rule") {
        const wanted = this.positionRoles(clause, source);
        for (const [at, term] of termsOf(clause).entries()) if (term.kind === "variable") note(term.name, wanted[at]);
      }
    }
    return roles;
  }

  /** What a pattern or a rule takes at each position. */
  private positionRoles(clause: Pattern | RuleCall, source: string): readonly (Role | undefined)[] {
    if (!this.databases.has(source)) return [];
    if (clause.kind === "pattern") return PATTERN_ROLES;
    const known = this.parameterRoles.get(clause.name);
    if (known) return known;
    // A recursive call says nothing about the rule's own parameters.
    this.parameterRoles.set(clause.name, []);
    const roles: (Role | undefined)[] = [];
    for (const { clauses, parameters } of this.rules.filter(({ name }) => name === clause.name)) {
      const found = this.rolesIn(clauses, source);
      parameters.forEach(({ name }, at) => (roles[at] ??= found.get(name)));
    }
    this.parameterRoles.set(clause.name, roles);
    return roles;
  }

  private bridge(clause: Pattern | RuleCall, source: string, roles: Roles): Clause {
    const wanted = this.positionRoles(clause, source);
    const idents: Pattern[] = [];
    const terms = termsOf(clause).map((term, at) => {
      const role = wanted[at];
      if (term.kind !== "variable" || !role || (roles.get(term.name) ?? role) === role) return term;
      const { place } = term;
      const other = hiddenVariable(role, place);
      const [entity, keyword] = role === "entity" ? [other, term] : [term, other];
      idents.push({ kind: "pattern", terms: [entity, constant(kw(IDENT), place), keyword], place });
      return other;
    });
    if (idents.length === 0) return clause;
    const bridged = clause.kind === "pattern" ? { ...clause, terms } : { ...clause, args: terms };
    return inPlaceOf(clause, [[...idents, bridged], [clause]]);
  }
}

/** The roles of the variables that a `not` or an `or` has in common with the clauses around it. */
function sharedWith(clause: Clause, roles: Roles): Roles {
  const join = "join" in clause ? clause.join : undefined;
  return join ? new Map([...roles].filter(([name]) => join.some((variable) => variable.name === name))) : roles;
}
