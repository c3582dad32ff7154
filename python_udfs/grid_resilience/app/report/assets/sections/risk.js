// How often a storm of each size comes, and how bad a bad year is with and without the plan.
section("risk", "How often storms come, and how bad a year can be", () => {
  if (!rows("storm_frequency").length && !having(rows("bad_years"), "customer_hours").length) return null;
  const [area, menu] = chooseArea(true);
  return [
    text(finding("storm_risk")),
    menus(menu),
    beside(frequencyChart(), badYears(area) ?? seeNotes("No bad year can be estimated here.")),
  ];
});

function frequencyChart() {
  const sizes = rows("storm_frequency");
  const trace = joined(sizes, "at_least", "times_a_year", "Storms", BLUE, {
    error_y: whiskers(sizes, "times_a_year"),
    ...hover(sizes, (size) => `${counted(size.storms, "storm")} on record`),
  });
  const ends = sizes.flatMap((size) => [size.times_a_year_low, size.times_a_year_high]);
  const layout = {
    xaxis: logAxis("Customers out at the peak, at least", trace.x),
    yaxis: logAxis("Times a year", ends),
    showlegend: false,
  };
  return chart(`Storms a year in ${TERRITORY}, by size`, [trace], layout, {
    area: WHOLE,
    caption: "Counted from the record. Each bar is the range in which the long-run rate lies, 19 times in 20.",
  });
}

function badYears(area) {
  const years = having(rows("bad_years", { area }), "customer_hours");
  const [measure, unit] = having(years, "saidi_minutes").length
    ? ["saidi_minutes", perCustomer(area, "Minutes")]
    : ["customer_hours", "Customer hours"];
  const hasPlan = having(years, `planned_${measure}`).length > 0;
  const columns = [
    figure("Exceeded one year in", "return_period_years", count),
    figure(unit, measure),
    figure("With the plan", `planned_${measure}`),
    figure("Cost to customers", "customer_cost", money),
    figure("Cost with the plan", "planned_customer_cost", money),
  ];
  const caption = sentences(
    "Estimates of a year's time without power on all days, which allow for worse storms than the record has. The rarer the year, the rougher the figure.",
    shareCaveat(area),
    storms.length < majorEvents.length && "The bad days that are not counted as storms are in them.",
    hasPlan && "The plan was chosen from that record, which flatters it, and its effect is assumed.",
    having(years, "customer_cost").length > 0 && facts.price,
  );
  return table("Bad years", years, columns, { caption });
}
