// The time that the record does not cover, and what has changed in it since each filing.
section("record", "What the record lacks, and what has changed", () => [uncoveredTime(), restatedFigures()]);

const uncoveredTime = () =>
  table(
    "Time that the record does not cover, longest first",
    rows("uncovered"),
    [
      label("When", (gap) => days(gap.first_date, gap.last_date)),
      label("Where", (gap) => areaName(gap)),
      figure("Days", "days", count),
      label("The record has", (gap) => (gap.is_covered ? "Under half the usual outages" : "Nothing to go by")),
    ],
    {
      caption: "Days with nothing to go by are left out of the yearly figures, and are not counted as good days.",
      most: 5,
    },
  );

function restatedFigures() {
  const kinds = {
    saidi_minutes: ["SAIDI (minutes)", 1],
    saifi: ["SAIFI", 3],
    caidi_minutes: ["CAIDI (minutes)", 1],
    major_event_days: ["Major event days", 0],
  };
  const name = (row) =>
    `${kinds[row.figure][0]}${row.includes_major_event_days === false ? ", without major event days" : ""}`;
  const amountOf = (header, column) => ({
    header,
    isNumber: true,
    cell: (row) => figure(header, column, fixed(kinds[row.figure][1])).cell(row),
  });
  const list = rows("restated");
  const parts = [
    ["Change from corrected records", "from_records"],
    ["From which days are major event days", "from_major_event_days"],
    ["From customers served", "from_customers_served"],
    ["From the method", "from_settings"],
  ].filter(([, column]) => list.some((row) => row[column]));
  const columns = [
    label("Filing", "filing"),
    label("Year", (row) => String(row.year)),
    label("Figure", name),
    [["As filed", "filed_value"], ["Now", "value"], ...parts].map(([header, column]) => amountOf(header, column)),
  ];
  return table(`Yearly figures of ${TERRITORY} that have changed since they were filed`, list, columns, { most: 6 });
}
