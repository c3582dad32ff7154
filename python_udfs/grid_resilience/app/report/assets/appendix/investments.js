// One scenario in detail, every candidate project, and how the headline figures move under other choices.
const METRICS = {
  customer_hours: "Customer hours",
  customers_out: "Customers interrupted",
  event_size: "Outages",
  outage_hours: "Outage hours",
  event_duration_hours: "Event duration",
  time_to_first_restore_hours: "Time to first restore",
  restore_duration_hours: "First to last restore",
  outage_rate_per_hour: "Outage rate",
  restore_rate_per_hour: "Restore rate",
};
const LEVERS = {
  harden_percent: "Assumed cut in outages (%)",
  harden_mph: "Hardening (mph)",
  fewer_customers_percent: "Assumed cut in each outage's customers (%)",
  shorter_percent: "Assumed cut in each outage's duration (%)",
  earlier_hours: "Restores earlier by (hours)",
  faster_factor: "Restoration time, as a share of what it was",
  wind_increase_mph: "Stronger wind (mph)",
  storm_frequency_factor: "Events a year, as a multiple",
};
const SIZE_CLASSES = {
  small: `Small (1–${facts.medium_event_size - 1} outages)`,
  medium: `Medium (${facts.medium_event_size}–${facts.large_event_size - 1})`,
  large: `Large (${facts.large_event_size} or more)`,
  all: "All events",
};

appendix("scenario", "A scenario in detail", () => {
  const [scenario, scenarioMenu] = chooseScenario();
  if (!known(scenario)) return null;
  const [area, areaMenu] = chooseArea(rows("scenario_benefits", { area: "all" }).length > 0);
  const own = { scenario, area };
  const asked = first("scenarios", own) ?? {};
  const worth = first("economics", { scenario, area: "all" }) ?? {};
  const details = [
    changesBySize(rows("scenario_benefits", own)),
    beside(area === "all" && stormsSpared(scenario), benefitCurve(described(scenario), area)),
  ];
  return [
    menus(scenarioMenu, areaMenu),
    text(
      `${described(scenario).description.replace(/\.$/, "")}.`,
      asked.achieved_percent > 0 &&
        `The reruns removed ${percent(asked.achieved_percent)} of the outages that it touches.`,
      asked.earlier_hours > 0 && `Restores come ${number(60 * asked.earlier_hours)} minutes earlier.`,
      known(asked.faster_factor) && `Restoration takes ${share(asked.faster_factor)} of the time that it took.`,
      asked.wind_increase_mph > 0 &&
        known(asked.outage_multiplier) &&
        `There would be ${number(asked.outage_multiplier)} times as many outages${bracketed("by wind fit:", span(asked, "outage_multiplier_fit"))}.`,
      known(asked.large_cost_events_cut_percent) &&
        `${percent(asked.large_cost_events_cut_percent)} of the costliest events would have cost over a tenth less.`,
      worth.worst_event_share_percent > 0 &&
        `In ${TERRITORY}, one event gives ${percent(worth.worst_event_share_percent)} of the customer hours that it spares.`,
      known(worth.benefit_cost_ratio_without_worst_event) &&
        `Without that event, it returns ${money(worth.benefit_cost_ratio_without_worst_event)} on each $1.`,
      worth.most_worth_spending > 0 &&
        `Over ${counted(worth.lifetime_years, "year")}, it is worth spending at most ${money(worth.most_worth_spending)} on it at the start${bracketed("over resampled histories,", span(worth, "most_worth_spending", money))}. ${facts.price}`,
    ),
    details,
    !present(details).length &&
      note("This file has no details of it here. The warehouse has every result that the data supports."),
    notes([asked.note ? asked : first("economics", own)]),
  ];
});

function changesBySize(benefits) {
  const list = pivot(benefits, (row) => row.metric, "size_class");
  const ordered = Object.keys(METRICS).flatMap((metric) => list.filter((row) => row.metric === metric));
  const margin = (row) => row.margin_percent > 0 && `± ${fixed(1)(row.margin_percent)}`;
  const columns = Object.entries(SIZE_CLASSES).map(([size, header]) =>
    figure(header, "change_percent", change, { of: (row) => row.cells.get(size), also: margin }),
  );
  const caption = "± is the 99% margin of the random reruns, in points. It does not cover the doubt in the assumption.";
  return table(
    "Change in the mean of each measure, by the size of the event",
    ordered,
    [label("Measure", (row) => METRICS[row.metric]), columns],
    { caption },
  );
}

function stormsSpared(scenario) {
  const list = rows("event_scenarios", { scenario }).map((row) => ({
    ...row,
    event: stormOf(row.major_event_id),
  }));
  const spared = points(
    list,
    (row) => row.event.customer_hours,
    "customer_hours_avoided_percent",
    "Storm",
    BLUE,
    hover(list, (row) => eventName(row.event)),
  );
  return chart("Each storm", [spared], {
    xaxis: logAxis("Customer hours as it happened", spared.x),
    yaxis: axis("Share of those hours spared (%)"),
  });
}

function benefitCurve({ sweep, sweep_setting: lever }, area) {
  if (!known(sweep)) return null;
  const list = rows("investments", { sweep })
    .map((step) => ({ ...step, ...first("economics", { scenario: step.scenario, area }) }))
    .sort((one, other) => one.sweep_value - other.sweep_value);
  const traces = [
    band(list, "sweep_value", HOURS, "Resampled histories", BLUE),
    joined(list, "sweep_value", HOURS, "Benefit", BLUE),
    line(list, "sweep_value", `${HOURS}_fit_low`, "Lowest wind fit", RED),
    line(list, "sweep_value", `${HOURS}_fit_high`, "Highest wind fit", GREEN),
  ];
  return chart(`Benefit curve of ${sweep}`, traces, {
    xaxis: axis(LEVERS[lever], { rangemode: "normal" }),
    yaxis: axis("Customer hours spared a year"),
  });
}

appendix("candidates", "The plan in detail", () => {
  const projects = rows("projects");
  if (!projects.length) return null;
  const whole = orUnknown((value) => `${count(value)}%`);
  return [
    candidateTable(
      10,
      first("portfolio").projects > 0 && label("In the plan", (project) => (project.is_selected ? "Yes" : "No")),
      figure("Chosen in this share of resampled histories", "selected_in_histories_percent", whole),
    ),
    notes(projects, (row) => row.project),
    planBacktest(),
  ];
});

function planBacktest() {
  const names = {
    plan: "As this plan was",
    worst_first: "Worst places first",
    hindsight: "With hindsight, which nobody has",
  };
  const tests = having(rows("plan_backtest"), "delivered_share_percent");
  if (!tests.length) return null;
  const { plan, worst_first: rival } = Object.fromEntries(
    tests.map((test) => [test.strategy, test.delivered_share_percent]),
  );
  return titled(
    "Would such a plan have worked?",
    text(
      `Projects were chosen again from the years before ${tests[0].first_test_year} alone, and tried on the years since.`,
      plan < rival && "Fixing the worst places first would have spared more hours than this way of choosing.",
      "This tests the choice of places. It still assumes that the work does what is claimed for it.",
    ),
    table("Promised and delivered", tests, [
      label("How projects were chosen", (test) => names[test.strategy]),
      figure("Projects", "projects", count),
      figure("Share of customer hours promised", "promised_share_percent", percent),
      figure("Share of customer hours delivered", "delivered_share_percent", percent),
      figure("Hours a year delivered", "delivered_customer_hours_per_year"),
    ]),
  );
}

appendix("sensitivity", "How far other choices move the figures", () => {
  const variations = {
    tighter_links: "Outages grouped more tightly",
    looser_links: "Grouped more loosely",
    without_long_records: "Without records over a week long",
    without_worst_major_event: "Without the worst storm",
    other_wind_fit: "By the other wind fit",
  };
  function name(row) {
    if (known(row.scenario)) return `Customer hours a year spared by ${scenarioName(row.scenario)}, on the record`;
    return known(row.year)
      ? `SAIDI of ${row.year}${row.figure === "saidi_minutes" ? "" : ", without major event days"}`
      : (INDICES.get(row.figure)?.[0] ?? words(row.figure));
  }
  const list = pivot(rows("sensitivity"), name, "variation").sort(
    (one, other) => Boolean(other.is_sensitive) - Boolean(one.is_sensitive),
  );
  const columns = Object.entries(variations).map(([variation, header]) =>
    figure(header, "value", number, { of: (row) => row.cells.get(variation) }),
  );
  const plan = first("portfolio");
  const caption = sentences(
    "A figure is sensitive when these choices move it further than chance does, or a year's SAIDI by over a tenth.",
    plan?.projects > 0 &&
      `The plan's hours on the record are flattered, since it was chosen from it. Those to expect are ${number(plan[EXPECTED])} a year.`,
  );
  return table(
    `The figures of ${TERRITORY}, the sensitive ones first`,
    list,
    [
      label("Figure", name, { small: (row) => row.is_sensitive && "sensitive" }),
      figure("With the settings used", "base_value"),
      columns,
    ],
    { caption, most: 10 },
  );
});
