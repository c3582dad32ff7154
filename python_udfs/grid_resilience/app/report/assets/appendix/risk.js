// The Risk study: the tail of the events' costs, what investments do to it, and the tests behind the indices.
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
    menus(areaMenu, scenarioMenu),
    tailChart(risk, own, after),
    changesInRisk(after),
    place.area === area ? ofArea : titled(`In the largest ${AREA.toLowerCase()}, ${areaName(place)}`, ofArea),
  ];
});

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
    !facts.has_cost_table && costBasis(true),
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
