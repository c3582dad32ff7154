// The indices that fewer readers need.
appendix("indices", "Reliability in detail", () => {
  if (!rows("reliability").some((row) => row.customer_hours > 0)) return null;
  const [area, menu] = chooseArea(true);
  const years = rows("reliability", { area });
  const untargeted = rows("restoration_shares", { area, target_percent: null });
  return [
    menus(menu),
    caution(shareCaveat(area)),
    trendText(area),
    otherIndices(years),
    distinct(having(having(years, "maifi"), "maifi_note"), "maifi_note").map((doubt) => note(doubt)),
    beside(longInterruptions(area), restorationShares(untargeted)),
  ];
});

const otherIndices = (years) =>
  table(
    "The other indices, latest year first",
    [...years].reverse(),
    [
      label("Year", year),
      figure("ASAI (%)", "asai_percent", fixed(3)),
      figure("MAIFI", "maifi", fixed(3)),
      figure("SAIDI of planned work (minutes)", "planned_saidi_minutes", fixed(1)),
      figure("Threshold for a major event day, T_MED (minutes)", "t_med_minutes", fixed(2)),
    ],
    { caption: partYears(years), most: 8 },
  );

function trendText(area) {
  const names = { saidi_minutes: "SAIDI", saifi: "SAIFI", outages: "the number of outages" };
  const trends = having(rows("trends", { area }), "change_percent_per_year");
  const written = (row) =>
    `${names[row.metric]} by ${change(row.change_percent_per_year)}${bracketed("95% interval", span(row, "change_percent_per_year", change))}`;
  return trends.length > 0 && text(`With the weather taken out, each year changed ${trends.map(written).join(", ")}.`);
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
