// What each scenario would have been worth, best first.
section("scenarios", `What ${first("portfolio") ? "other " : ""}investments would have spared`, () => {
  const others = (where) => rows("economics", where).filter((row) => !described(row.scenario).is_plan);
  if (!having(others(), HOURS).length) return null;
  const [area, menu] = chooseArea(true);
  const all = others({ area });
  const valued = having(all, HOURS).sort((one, other) => other[HOURS] - one[HOURS]);
  const flag = (name, write) => ({ doubt: ({ scenario }) => sensitive({ area, figure: name, scenario }, write) });
  const columns = [
    scenarioLabel("Scenario"),
    figure("Customer hours", HOURS, number, flag(HOURS)),
    figure(perCustomer(area, "Minutes"), "saidi_minutes_avoided_per_year"),
    figure("Cost to customers", "customer_cost_avoided_per_year", money),
  ];
  const caption = sentences(
    HISTORIES,
    "The scenarios differ in cost, so the most hours need not be the best buy.",
    valued.some((row) => row[HOURS] < 0) && "A negative figure is harm added.",
    facts.has_counts && "Only the hours at times of many customers out are cut.",
    shareCaveat(area),
    hardeningTerm(valued),
    valued.some((row) => finding("partial_wind_record", row.scenario)) &&
      "Where a scenario depends on the wind, its figures are from the time with wind readings.",
    having(valued, "customer_cost_avoided_per_year").length > 0 && facts.price,
    investments[0].scenarios > investments.length &&
      `These are the best ${investments.length} of ${count(investments[0].scenarios)} scenarios.`,
  );
  const lacking = all.filter((row) => !known(row[HOURS])).map((row) => `“${scenarioTitle(row.scenario)}”`);
  return [
    text(
      "Each scenario reruns history as if the investment had been in place. How far it cuts outages or speeds repairs is an assumption, not a finding.",
    ),
    costTable(having(others({ area: "all" }), "benefit_cost_ratio")),
    menus(menu),
    table("Spared in an average year, most customer hours first", valued, columns, { caption, most: 6 }),
    overstated(valued),
    lacking.length > 0 && seeNotes(`There is no figure here for ${listed(lacking)}.`),
  ];
});

const overstated = (list) =>
  note(
    ...list.map(({ scenario }) => {
      const doubt = finding("erases_outages", scenario);
      return doubt && `“${scenarioTitle(scenario)}”: ${doubt}`;
    }),
  );

const costTable = (costed) =>
  table(
    `Benefits against costs in ${TERRITORY}, most gain first`,
    costed,
    [
      scenarioLabel("Scenario"),
      figure("Costs in today's money", "present_value_of_costs", money),
      figure("Gain: benefits less costs", "net_present_value", money),
      figure("Return on each $1", "benefit_cost_ratio", money),
      figure("Years to pay for itself", "payback_years"),
    ],
    {
      most: 4,
      caption: `${HISTORIES} ${facts.price} Future money is discounted at ${share(costed[0]?.discount_rate)} a year. Scenarios without a cost cannot be ranked here.`,
    },
  );
