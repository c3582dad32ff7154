// The marts' notes on the figures of the main part, in an analyst's words.
appendix("notes", "Notes on the main part's figures", () => {
  const [area, menu] = chooseArea(true);
  const others = rows("economics", { area }).filter((row) => !described(row.scenario).is_plan);
  const ofYear = (row) => `One year in ${row.return_period_years}`;
  const subjects = [
    ["Reliability", rows("reliability", { area }), (row) => String(row.year)],
    ["Storms", majorEvents, eventName],
    ["Bad years", rows("bad_years", { area }), ofYear],
    ["The plan", [...rows("portfolio"), ...rows("plan_backtest")]],
    ["Past work", rows("effects"), (row) => row.programme],
    ["Scenarios", others, (row) => row.scenario],
    ["Places", rows("area_ranking"), (row) => row.area_name],
  ];
  const parts = present(subjects.map(([title, list, name]) => titled(title, notes(list, name))));
  return parts.length > 0 && [menus(menu), parts];
});
