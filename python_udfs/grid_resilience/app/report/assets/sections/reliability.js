// The indices of IEEE 1366, with the weather taken out, and the causes and circuits behind them.
section("reliability", "Reliability, year by year", () => {
  if (!rows("reliability").some((row) => row.customer_hours > 0)) return null;
  const [area, menu] = chooseArea(true);
  const years = rows("reliability", { area });
  const adjusted = rows("adjusted_years", { area });
  const targets = having(rows("restoration_shares", { area }), "target_percent");
  const titles = isShare(area)
    ? ["The area's share of the utility's SAIDI", "The area's share of the utility's SAIFI"]
    : ["Minutes without power (SAIDI)", "Power cuts (SAIFI)"];
  return [
    menus(menu),
    caution(shareCaveat(area)),
    beside(
      indexChart(years, adjusted, "saidi_minutes", titles[0], perCustomer(area, "Minutes")),
      indexChart(years, adjusted, "saifi", titles[1], perCustomer(area, "Power cuts")),
    ),
    indexTable(years, area),
    causeChart(area),
    beside(restorationShares(targets), worstCircuits(area)),
  ];
});

const isShare = (area) => area !== "all" && first("areas", { area }).customers_are_utility_wide;
const perCustomer = (area, unit) => `${unit} per ${isShare(area) ? "utility " : ""}customer`;
const shareCaveat = (area) =>
  isShare(area) &&
  "This area's own customers were not given, so its figures are spread over all the utility's. They are its share of the utility's figures, and its own customers fare worse.";

const indexChart = (years, adjusted, index, title, unit) =>
  chart(
    title,
    [
      bars(years, year, index, "All days", PALE),
      bars(years, year, `ordinary_${index}`, "Without major event days", BLUE),
      points(adjusted, year, `adjusted_${index}`, "All days, had the weather been average", RED),
    ],
    { xaxis: yearAxis(), yaxis: axis(unit), barmode: "overlay" },
    { caption: partYears(years) },
  );

function indexTable(years, area) {
  const flag = (name) => ({ doubt: (row) => sensitive({ area, figure: name, year: row.year }) });
  const hasSaidi = having(years, "saidi_minutes").length > 0;
  const columns = [
    label("Year", year, { small: (row) => row.is_thin_year && "few outages recorded" }),
    !hasSaidi && figure("Customer hours", "customer_hours"),
    figure("SAIDI (minutes)", "saidi_minutes", fixed(1), flag("saidi_minutes")),
    figure("SAIFI", "saifi", fixed(3)),
    figure("CAIDI (minutes)", "caidi_minutes", fixed(1)),
    figure("Major event days", "major_event_days", count),
    figure("SAIDI without them", "ordinary_saidi_minutes", fixed(1), flag("saidi_minutes_without_major_event_days")),
    figure("SAIFI without them", "ordinary_saifi", fixed(3)),
  ];
  const shortest = Math.max(facts.min_outage_minutes ?? 0, 5);
  const caption = sentences(
    facts.has_counts
      ? "SAIDI is the average customer's minutes without power. From counts of customers out, it is close to that of the industry's standard, IEEE 1366, but not the same."
      : `By the industry's standard, IEEE 1366, from unplanned outages over ${given(shortest)} minutes long: SAIDI is the average customer's minutes without power, SAIFI the number of power cuts, and CAIDI their average length.`,
    shortest > 5 && "The standard counts all over 5 minutes, so these are too low.",
    !hasSaidi && "SAIDI needs the number of customers served, which was not given.",
    having(years, "major_event_days").length > 0 &&
      `A major event day is one on which SAIDI in ${TERRITORY} passes a threshold that the standard sets from the years before.`,
    !facts.timezone && "Days are those of UTC.",
    partYears(years),
  );
  const title = isShare(area) ? "The area's share of the indices" : "The indices";
  return table(`${title}, latest year first`, [...years].reverse(), columns, { caption, most: 6 });
}

function causeChart(area) {
  const causes = rows("causes", { area });
  const [measure, unit] = having(causes, "saidi_minutes").length
    ? ["saidi_minutes", perCustomer(area, "Minutes")]
    : ["customer_hours", "Customer hours"];
  const traces = distinct(causes, "place")
    .sort()
    .map((place) => {
      const own = causes.filter((row) => row.place === place);
      return bars(own, year, measure, own[0].name ?? "All other causes", PENS[place - 1]);
    });
  const layout = { xaxis: yearAxis(), yaxis: axis(unit), barmode: "stack", showlegend: true };
  return chart("Causes, year by year", traces, layout, {
    caption: sentences("Time without power on all days. Causes are as the records give them.", partYears(causes)),
  });
}

function restorationShares(shares) {
  const list = shares.map((row) => ({ ...row, goal: `${row.conditions} ${row.within_hours}` }));
  const names = { normal: "Other days", major_event: "Major event days", all: "All days" };
  const verdict = (row) =>
    known(row.meets_target) && `${row.meets_target ? "✓ met" : "✗ missed"} ${given(row.target_percent)}%`;
  const column = ({ goal, conditions, within_hours }) =>
    figure(`${names[conditions]}, within ${given(within_hours)} hours`, "restored_percent", percent, {
      of: (row) => row.cells.get(goal),
      also: verdict,
    });
  const columns = [label("Year", year), pivot(list, (row) => row.goal, "year").map(column)];
  const caption = sentences(
    "The share of customers who lost power and had it back within so many hours of losing it.",
    majorEvents.some((event) => event.is_declared) && "Days that were declared a storm count as major event days here.",
    partYears(list),
  );
  const title = `Customers restored in time${having(list, "target_percent").length ? ", against the targets" : ""}`;
  return table(title, pivot(list, year, "goal"), columns, { caption, most: 4 });
}

function worstCircuits(area) {
  const latest = area === "all" ? rows("worst_circuits") : [];
  const ranking = {
    own_saidi: figure("Its own SAIDI (minutes)", "own_saidi_minutes", fixed(1)),
    customer_minutes: figure("Customer hours", "customer_hours", count),
    interruptions: figure("Outages", "interruptions", count),
  };
  const columns = (by) => [
    label("Circuit", "circuit"),
    ranking[by],
    by !== "interruptions" && ranking.interruptions,
    figure("Years among the worst", "years_among_worst", count),
    figure("Of them, in a row", "years_in_a_row", count),
  ];
  if (!latest.length) {
    const title = "The circuits with the most customer hours, over all years";
    return table(title, rows("circuits", { area }), columns("customer_minutes"), { most: 5 });
  }
  const title = `The worst circuits of ${year(latest[0])}, without major event days`;
  return table(title, latest, columns(latest[0].ranked_by), {
    most: 5,
    caption: sentences("They are ranked by the first figure.", partYears(latest)),
  });
}
