// What each scenario would have been worth, best first.
const HOURS = "customer_hours_avoided_per_year";
const described = (scenario) => first("investments", { scenario });
const scenarioLabel = label("Scenario", (row) => scenarioName(row.scenario), {
  small: (row) => described(row.scenario).description,
  to: (row) => ({ scenario: row.scenario, at: "scenario" }),
});

section("scenarios", `What ${first("portfolio") ? "other " : ""}investments would have spared`, () => {
  const others = (where) => rows("economics", where).filter((row) => !described(row.scenario).is_plan);
  if (!having(others(), HOURS).length) return null;
  const [area, menu] = chooseArea(true);
  const all = others({ area });
  const valued = having(all, HOURS).sort((one, other) => other[HOURS] - one[HOURS]);
  const flag = (name, write) => ({ doubt: ({ scenario }) => sensitive({ area, figure: name, scenario }, write) });
  const columns = [
    scenarioLabel,
    figure("Customer hours", HOURS, number, flag(HOURS)),
    figure("SAIDI (minutes)", "saidi_minutes_avoided_per_year"),
    figure("Cost to customers", "customer_cost_avoided_per_year", money),
    figure("Owed to one event", "worst_event_share_percent", percent),
  ];
  const caption = sentences(
    HISTORIES,
    "The scenarios differ in cost, so the most hours need not be the best buy.",
    valued.some((row) => row[HOURS] < 0) && "A negative figure is harm added.",
    investments[0].scenarios > investments.length &&
      `These are the best ${investments.length} of ${count(investments[0].scenarios)} scenarios.`,
  );
  return [
    text(
      "Each scenario reruns history as if the investment had been in place. How far it cuts outages or speeds repairs is an assumption, not a finding.",
    ),
    menus(menu),
    costTable(having(others({ area: "all" }), "benefit_cost_ratio")),
    table("Spared in an average year, most first", valued, columns, { caption, most: 8 }) ??
      note("This area's history could not be rerun."),
    notes(all, (row) => row.scenario),
  ];
});

const costTable = (costed) =>
  table(
    "Benefits against costs for the whole utility, best first",
    costed,
    [
      scenarioLabel,
      figure("Costs in today's money", "present_value_of_costs", money),
      figure("Benefits less costs", "net_present_value", money),
      figure("Return on each $1", "benefit_cost_ratio", money),
      figure("Without the worst event", "benefit_cost_ratio_without_worst_event", money),
      figure("Payback (years)", "payback_years"),
    ],
    {
      most: 5,
      caption: `${HISTORIES} Money is discounted at ${share(costed[0]?.discount_rate)} a year. Scenarios without a cost cannot be ranked here.`,
    },
  );
