/** Takes minutes and little memory: it searches a long text for many strings that are not in it. */
export const SLOW_QUERY = {
  query: `[:find ?n :in ?text
           :where [(range 200000) [?n ...]] [(str "aa" ?n) ?part] [(clojure.string/includes? ?text ?part)]]`,
  args: ["a".repeat(1_000_000)],
};
