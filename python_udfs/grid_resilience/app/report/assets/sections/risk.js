// The studies' indices of the risk of large events. Those that keep their meaning under any price come first.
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

// Says whose figure turns customer hours into money. Only the risk indices fall back on the study's.
function costBasis(forRisk) {
  if (facts.has_cost_table) return "Customers' costs come from the table of interruption costs that the settings name.";
  if (facts.cost_per_customer_hour)
    return `Customers' costs assume $${given(facts.cost_per_customer_hour)} for an hour without power, unless their class has a price of its own.`;
  return (
    forRisk &&
    "Costs use the price of a customer hour in Ahmad and Dobson (2025), unless a class has its own. It serves to compare events, and is not this utility's cost."
  );
}

// The parts of a note that the table and the caution say in plainer words.
const SAID_ABOVE = /ALEC and ALCRI are negative.*?need no price\. ?|Choices matter more than chance.*?\.(?: |$)/g;
const riskOf = (area) => first("risk", { area }) ?? first("utility_risk", { area }) ?? {};

section("risk", "The risk of large events", () => {
  if (!having([...rows("utility_risk"), ...rows("risk")], "f_large").length) return null;
  const [area, menu] = chooseArea(areas.length > 1 && known(riskOf("all").f_large));
  const risk = riskOf(area);
  if (!known(risk.f_large)) return [menus(menu), note("The risk cannot be measured here."), notes([risk])];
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
      figure("", "value", row.write, { doubt: () => sensitive({ area, figure: row.name }, row.write) }).cell(row),
  };
  const years = rows("risk_by_year", { area });
  const trend = [points(years, year, "saledi", "SALEDI", BLUE, { error_y: whiskers(years, "saledi") })];
  return [
    text(
      `An event is a run of ${facts.has_counts ? "high counts of customers out" : "outages that overlap in time"}.`,
      "These indices, of Ahmad and Dobson (2025 and 2026), say how often the costliest come and how bad they are. They move with how events are drawn, so compare them only under the same settings.",
      risk.alpha <= 2 && known(risk.alpha) && "Here one event can outweigh many others, so averages are a poor guide.",
    ),
    menus(menu),
    table("Risk indices", having(list, "value"), [label("Index", "title"), value, label("Meaning", "meaning")], {
      caption: sentences(INTERVALS, costBasis(true)),
    }),
    risk.alcri < 0 &&
      caution(
        "ALCRI is negative because a typical large event costs under $1 for each customer served, and the logarithm of that is negative. It is no sign of good performance: more large events would lower it further. Judge by large events a year and SALEDI.",
      ),
    beside(
      exceedanceChart(risk),
      years.length > 1 &&
        chart(
          "SALEDI, year by year",
          trend,
          { xaxis: yearAxis(), yaxis: axis("SALEDI") },
          { caption: sentences("Whiskers are 95% intervals.", partYears(years)), height: 300 },
        ),
    ),
    notes([{ note: risk.note?.replace(SAID_ABOVE, "") || null }]),
    caution(first("findings", { code: "areas_are_causes" })?.sentence),
    causesOfRisk(),
  ];
});

const costTitle = (risk) => (known(risk.c_large) ? "Cost per customer served ($)" : "Cost ($)");

function exceedanceChart(risk) {
  const curve = rows("exceedance", { area: risk.area });
  const tail = having(curve, "fitted_share");
  const traces = [points(curve, "cost", "share_at_or_above", "Events", BLUE)];
  const slope =
    tail.length > 0 && line([tail[0], tail.at(-1)], "cost", "fitted_share", `Slope α = ${number(risk.alpha)}`, RED);
  const layout = logAxes(costTitle(risk), "Share that cost this or more", traces);
  return chart("How often an event costs this much", [traces, slope], layout, {
    caption: "The shallower the slope on the right, the likelier a far worse event.",
    height: 300,
  });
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
    height: 90 + 32 * causes.length,
  });
}
