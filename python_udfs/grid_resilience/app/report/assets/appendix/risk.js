// The Risk study: its indices, the tail of the events' costs, what investments do to it, and the tests behind them.
const INDICES = new Map([
  [
    "f_large",
    [
      "Large events a year",
      number,
      "Those whose cost to customers reaches the threshold: by default, the costliest tenth",
    ],
  ],
  [
    "saledi",
    ["SALEDI", number, "Large events a year, times how far they exceed the threshold in logarithms. Lower is better"],
  ],
  [
    "alpha",
    ["Tail slope α", number, "How fast costlier events grow rarer. At 1, ten times the cost is a tenth as likely"],
  ],
  ["lenori", ["LENORI", number, "The like of SALEDI for the number of outages in an event"]],
  ["events_per_year", ["Events a year", number, "Of any size"]],
  ["p_large", ["Share of events that are large", share, ""]],
  [
    "c_large",
    ["Threshold, per customer served", money, "Moves with the price of a customer hour, as do the two below"],
  ],
  ["alec", ["ALEC", number, "The mean logarithm of the large events' costs per customer"]],
  ["alcri", ["ALCRI", number, "ALEC times the large events a year"]],
]);

// Only the risk indices fall back on the study's price.
const riskPrice = () =>
  facts.has_cost_table || facts.cost_per_customer_hour
    ? facts.price
    : "Costs use the price of a customer hour in Ahmad and Dobson (2025), unless a class has its own. It serves to compare events, and is not the cost here.";
const costTitle = (risk) => (known(risk.c_large) ? "Cost per customer served ($)" : "Cost ($)");
const riskOf = (area) => first("risk", { area }) ?? first("utility_risk", { area }) ?? {};

appendix("large-events", "Large event risk (Ahmad and Dobson, 2025)", () => {
  if (!rows("exceedance").length) return note("No event's cost can be ranked here: the table risk says why.");
  const [area, areaMenu] = chooseArea(areas.length > 1 && known(riskOf("all").f_large));
  const [scenario, scenarioMenu] = chooseScenario();
  const risk = riskOf(area);
  if (!known(risk.f_large)) return [menus(areaMenu), notes([risk])];
  const own = { area, scenario: scenario ?? null };
  const after = [...rows("scenario_risk", own), ...rows("utility_scenario_risk", own)];
  // These are measured area by area, so the largest stands in for the whole utility.
  const place = areas.find((each) => each.area === area) ?? areas[0];
  const ofArea = [costCuts(riskOf(place.area)), tailTests(place.area), riskByYear(place.area)];
  return [
    text(
      "These indices, of Ahmad and Dobson (2025 and 2026), say how often the costliest events come and how bad they are. Events are far smaller and commoner than storms. The indices move with how events are drawn, so compare them only under the same settings.",
      area === "all" && finding("large_event_size"),
    ),
    menus(areaMenu, scenarioMenu),
    indexOfRisk(risk),
    tailChart(risk, own, after),
    changesInRisk(after),
    place.area === area ? ofArea : titled(`In the largest ${AREA.toLowerCase()}, ${areaName(place)}`, ofArea),
    titled(`Across ${TERRITORY}`, caution(finding("areas_are_causes")), areasAtRisk(), causesOfRisk()),
  ];
});

function indexOfRisk(risk) {
  // Where the marts allow for one storm making many events, that wider interval is the one shown.
  const widest = (name, end) => risk[`${name}_resampled_${end}`] ?? risk[`${name}_${end}`];
  const list = [...INDICES].map(([name, [title, write, meaning]]) => ({
    name,
    title,
    write,
    meaning,
    value: risk[name],
    value_low: widest(name, "low"),
    value_high: widest(name, "high"),
  }));
  const value = {
    header: "Value",
    isNumber: true,
    cell: (row) =>
      figure("", "value", row.write, { doubt: () => sensitive({ area: risk.area, figure: row.name }, row.write) }).cell(row),
  };
  const columns = [label("Index", "title"), value, label("Meaning", "meaning")];
  return [
    table("Risk indices", having(list, "value"), columns, { caption: sentences(INTERVALS, riskPrice()) }),
    notes([risk]),
  ];
}

function areasAtRisk() {
  const [all, ranking] = [rows("areas"), rows("area_ranking")];
  if (all.length < 2) return null;
  const options = { most: 8, area: WHOLE };
  if (ranking.length) {
    const columns = [label(AREA, "area_name"), figure("SALEDI", "saledi")];
    const caption = `${HISTORIES} One threshold makes an event large in all of them.`;
    return table("Large events, place by place", ranking, columns, { ...options, caption });
  }
  const index = (name) =>
    figure(INDICES.get(name)[0], name, number, { doubt: ({ area }) => sensitive({ area, figure: name }) });
  const caption = sentences(INTERVALS, "Each area has its own threshold for a large event.");
  const columns = [label(AREA, areaName), index("f_large"), index("saledi")];
  return table("Large events, area by area", all, columns, { ...options, caption });
}

function causesOfRisk() {
  const causes = rows("risk_by_cause");
  if (causes.length < 2) return null;
  const traces = [
    sidewaysBars(causes, "f_large_percent", "Large events", PALE),
    sidewaysBars(causes, "saledi_percent", "SALEDI", BLUE),
    sidewaysBars(causes, "storm_customer_hours_percent", "Customer hours in storms", RED),
  ];
  const layout = {
    xaxis: axis("Share of the whole utility's (%)"),
    yaxis: nameAxis(causes.map((row) => row.cause ?? "All other causes")),
  };
  return chart("Which causes the risk comes from", traces, layout, {
    caption: sentences(
      "Each large event is shared among its causes by their customer hours, so each kind of bar adds up to 100%.",
      causes[0].note,
    ),
    area: WHOLE,
    height: 90 + 32 * causes.length,
  });
}

function tailChart(risk, own, after) {
  const [curve, threshold] = [rows("exceedance", { area: own.area }), risk.c_large ?? risk.c_large_total];
  const seen = points(curve, "cost", "share_at_or_above", "Events", INK);
  const tail = (name, { p_large, alpha }, pen) =>
    known(alpha) &&
    line(
      [threshold, curve.at(-1).cost],
      (cost) => cost,
      (cost) => p_large * (cost / threshold) ** -alpha,
      `${name}, α = ${number(alpha)}`,
      pen,
    );
  const traces = [
    seen,
    tail("Fitted tail", risk, BLUE),
    points(rows("scenario_exceedance", own), "cost", "share_at_or_above", "Events with the scenario", RED),
    tail("Tail with the scenario", Object.fromEntries(after.map((row) => [row.metric, row.scenario_value])), RED),
    line(
      [seen.y.at(-1), 1],
      () => threshold,
      (part) => part,
      `Threshold, ${money(threshold)}`,
      GREY,
    ),
  ];
  const caption = sentences(
    "An event is large from the threshold on, which a scenario does not move.",
    known(own.scenario) && !after.length && "This file has no rerun of the scenario here.",
    !facts.has_cost_table && riskPrice(),
  );
  const layout = logAxes(costTitle(risk), "Share that cost this or more", [seen]);
  return chart("The exceedance curve and its tail", traces, layout, { caption, height: 380 });
}

function changesInRisk(found) {
  const list = present([...INDICES.keys()].map((metric) => found.find((row) => row.metric === metric)));
  const value = (header, name) => ({
    header,
    isNumber: true,
    cell: (row) => figure("", name, INDICES.get(row.metric)[1]).cell(row),
  });
  const columns = [
    label("Index", (row) => INDICES.get(row.metric)[0]),
    value("As it happened", "base_value"),
    value("With the scenario", "scenario_value"),
    figure("Change", "change_percent", change),
  ];
  const caption =
    list.some((row) => row.base_value < 0) &&
    "ALEC and ALCRI are negative where large events cost under $1 per customer, and their change then says little.";
  return table("Change in risk", list, columns, { caption });
}

function costCuts(risk) {
  const traces = [...STUDY_LEVERS].map(([lever, name], n) =>
    points(rows("lever_events", { area: risk.area, lever }), "cost", "cost_cut_percent", name, PENS[n]),
  );
  const layout = { xaxis: logAxis(costTitle(risk), traces[0].x), yaxis: axis("Cut in cost (%)") };
  const caption = sentences(
    "The three levers are those of the part on wind, set to the same cut. Hardening is expected to take the same share off every event. What restoration takes off depends on how long an event's outages last.",
    risk.large_cost_events > traces[0].x.length && `The ${count(traces[0].x.length)} costliest events are drawn.`,
  );
  return chart("Each large event's cut in cost", traces, layout, { caption, height: 320 });
}

const tailTests = (area) =>
  table(
    "Do the largest costs follow a power law?",
    having(rows("tail_tests", { area }), "p_value"),
    [
      label("Tail begins at", (test) =>
        test.cutoff_kind === "searched" ? "The best-fitting cutoff" : "The threshold",
      ),
      figure("Events in it", "tail_events", count),
      figure("Slope α", "alpha"),
      figure(
        "p-value",
        "p_value",
        orUnknown((value) => (value < 0.01 ? "below 0.01" : fixed(2)(value))),
      ),
      label("Verdict", (test) => (test.is_plausible ? "Plausible" : "Not a power law")),
    ],
    {
      caption:
        "The test of Clauset, Shalizi and Newman (2009). Where it fails, α only summarises the tail: do not extend its line.",
    },
  );

function riskByYear(area) {
  const years = having(rows("risk_by_year", { area }), "f_large");
  const columns = ["f_large", "saledi", "alpha", "lenori", "alec", "alcri"].map((name) =>
    figure(INDICES.get(name)[0], name),
  );
  const caption = sentences(
    INTERVALS,
    "All years use one threshold.",
    partYears(years),
    years.some((row) => row.alec < 0) &&
      "ALEC and ALCRI are negative where large events cost under $1 per customer; more such events then lower ALCRI.",
  );
  return (
    years.length > 1 && table("Every risk index, year by year", years, [label("Year", year), columns], { caption })
  );
}
