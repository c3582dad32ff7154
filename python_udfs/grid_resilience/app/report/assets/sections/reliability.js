// The indices of IEEE 1366, with the weather taken out, and the causes and circuits behind them.
section("reliability", "Reliability, year by year", () => {
  if (!rows("reliability").some((row) => row.customer_hours > 0)) return null;
  const [area, menu] = chooseArea(true);
  const years = rows("reliability", { area });
  const adjusted = rows("adjusted_years", { area });
  const isContribution = area !== "all" && years[0]?.customers_are_utility_wide;
  return [
    menus(menu),
    beside(
      indexChart(years, adjusted, "saidi_minutes", "Minutes without power (SAIDI)"),
      indexChart(years, adjusted, "saifi", "Power cuts (SAIFI)"),
    ),
    indexTable(years, area, isContribution),
    trendText(area),
    notes(years, (row) => String(row.year)),
    distinct(having(having(years, "maifi"), "maifi_note"), "maifi_note").map((doubt) => note("MAIFI:", doubt)),
    causeChart(area),
    beside(longInterruptions(area), restorationShares(area)),
    worstCircuits(area),
  ];
});

const indexChart = (years, adjusted, index, title) =>
  chart(
    title,
    [
      bars(years, year, index, "All days", PALE),
      bars(years, year, `ordinary_${index}`, "Without major event days", BLUE),
      points(adjusted, year, `adjusted_${index}`, "All days, in average weather", RED),
    ],
    { xaxis: yearAxis(), yaxis: axis("For the average customer"), barmode: "overlay" },
  );

function indexTable(years, area, isContribution) {
  const flag = (name) => ({ doubt: (row) => sensitive({ area, figure: name, year: row.year }) });
  const columns = [
    label("Year", year),
    !having(years, "saidi_minutes").length && figure("Customer hours", "customer_hours"),
    figure("SAIDI (minutes)", "saidi_minutes", fixed(1), flag("saidi_minutes")),
    figure("SAIFI", "saifi", fixed(3)),
    figure("CAIDI (minutes)", "caidi_minutes", fixed(1)),
    figure("ASAI (%)", "asai_percent", fixed(3)),
    figure("MAIFI", "maifi", fixed(3)),
    figure("Major event days", "major_event_days", count),
    figure("SAIDI without them", "ordinary_saidi_minutes", fixed(1), flag("saidi_minutes_without_major_event_days")),
    figure("SAIFI without them", "ordinary_saifi", fixed(3)),
    figure("SAIDI of planned work", "planned_saidi_minutes", fixed(1)),
  ];
  const caption = sentences(
    facts.has_counts
      ? "After IEEE 1366, from counts of customers out."
      : "By IEEE 1366, from unplanned outages longer than five minutes. CAIDI is the length of the average power cut.",
    partYears(years),
    isContribution && "The divisor is the whole utility's customers, so these are the area's contributions.",
  );
  return table("The indices, latest year first", [...years].reverse(), columns, { caption, most: 8 });
}

function trendText(area) {
  const names = { saidi_minutes: "SAIDI", saifi: "SAIFI", outages: "the number of outages" };
  const trends = having(rows("trends", { area }), "change_percent_per_year");
  const written = (row) =>
    `${names[row.metric]} by ${change(row.change_percent_per_year)}${bracketed("95% interval", span(row, "change_percent_per_year", change))}`;
  return trends.length > 0 && text(`With the weather taken out, each year changed ${trends.map(written).join(", ")}.`);
}

function causeChart(area) {
  const causes = rows("causes", { area });
  const traces = distinct(causes, "place")
    .sort()
    .map((place) => {
      const own = causes.filter((row) => row.place === place);
      return bars(own, year, "customer_hours", own[0].name ?? "All other causes", PENS[place - 1]);
    });
  const layout = { xaxis: yearAxis(), yaxis: axis("Customer hours"), barmode: "stack", showlegend: true };
  return chart("Causes, year by year", traces, layout, {
    caption: "Hours without power, added up over customers, on all days. Causes are as the records give them.",
  });
}

function longInterruptions(area) {
  const list = rows("long_interruptions", { area });
  const over = (hours) =>
    figure(`Over ${hours} hours`, "customer_interruptions", count, { of: (row) => row.cells.get(hours) });
  const columns = [label("Year", year), distinct(list, "longer_than_hours").map(over)];
  return table("Customers out for long", pivot(list, year, "longer_than_hours"), columns, {
    caption: "On all days. One who was out twice counts twice.",
    most: 6,
  });
}

// Against the targets, where the user has set any. Otherwise within a day.
function restorationShares(area) {
  const list = rows("restoration_shares", { area }).map((row) => ({
    ...row,
    goal: `${row.conditions} ${row.within_hours}`,
  }));
  const names = { normal: "Normal days", major_event: "Major events", all: "All days" };
  const verdict = (row) =>
    known(row.meets_target) && `${row.meets_target ? "✓ met" : "✗ missed"} ${given(row.target_percent)}%`;
  const column = ({ goal, conditions, within_hours }) =>
    figure(`${names[conditions]}, within ${given(within_hours)} hours`, "restored_percent", percent, {
      of: (row) => row.cells.get(goal),
      also: verdict,
    });
  const columns = [label("Year", year), pivot(list, (row) => row.goal, "year").map(column)];
  return table(
    `Customers restored in time${having(list, "target_percent").length ? ", against the targets" : ""}`,
    pivot(list, year, "goal"),
    columns,
    { most: 6 },
  );
}

function worstCircuits(area) {
  const latest = area === "all" ? rows("worst_circuits") : [];
  const recurring = [
    label("Circuit", "circuit"),
    figure("Its own SAIDI (minutes)", "own_saidi_minutes", fixed(1)),
    figure("Outages", "interruptions", count),
    figure("Customer hours", "customer_hours", count),
    figure("Years among the worst", "years_among_worst", count),
    figure("Years in a row", "years_in_a_row", count),
  ];
  if (latest.length)
    return table(`The worst circuits of ${year(latest[0])}, without major event days`, latest, recurring, {
      most: 5,
      caption: partYears(latest),
    });
  const columns = [
    label("Circuit", "circuit"),
    figure("Outages", "interruptions", count),
    figure("Customer hours", "customer_hours", count),
  ];
  return table("The circuits with the most customer hours, over all years", rows("circuits", { area }), columns, {
    most: 5,
  });
}
