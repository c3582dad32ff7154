// What completed work changed, as measured.
section("effects", "What past work changed", () => {
  const names = { outages: "Outages", customers_out: "Customers interrupted", customer_hours: "Customer hours" };
  const effects = rows("effects");
  const measured = having(effects, "change_percent");
  const verdict = (row) =>
    known(row.change_percent_low) &&
    (row.change_percent_high < 0 ? "A clear fall" : row.change_percent_low > 0 ? "A clear rise" : "Could be chance");
  const hidden = (row) =>
    verdict(row) === "Could be chance" &&
    known(row.smallest_detectable_percent) &&
    `a cut under ${count(row.smallest_detectable_percent)}% may not show`;
  const unmeasured = distinct(effects, "programme").filter((name) => !measured.some((row) => row.programme === name));
  const columns = [
    label("Programme", "programme"),
    label("Measure", (row) => names[row.metric]),
    figure("Measured change", "change_percent", change),
    label("Verdict", (row) => verdict(row) || null, { small: hidden }),
    figure("Plain before and after", "naive_change_percent", change),
    figure("Places treated", "treated_units", count),
  ];
  const caption = `${INTERVALS} Plain before and after also holds the weather and luck, so it is not the effect.`;
  return [
    measured.length > 0 && wholeOnly("These effects are those in"),
    measured.length > 0 &&
      text("Places that had the work are compared with places that had the same past and no work."),
    table("Measured effects", measured, columns, { caption, most: 6 }),
    unmeasured.length > 0 && seeNotes(`The effect of ${listed(unmeasured)} could not be measured.`),
  ];
});
