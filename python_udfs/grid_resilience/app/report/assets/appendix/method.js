// The checks on the data, the method with its sources, and the inputs and settings.
appendix("checks", "Checks on the data", () => {
  const results = { fail: "✗ Failed", warn: "! Warning", pass: "✓ Passed" };
  const checks = rows("checks");
  const columns = [
    label("Check", (check) => words(check.check_name), { small: (check) => results[check.status] }),
    label("What was found", "message"),
  ];
  const passed = checks.filter((check) => check.status === "pass");
  return [
    text(
      `Of ${counted(facts.rows_read, "row")} read, ${count(facts.rows_kept)} were kept and ${count(facts.rows_set_aside)} set aside.`,
    ),
    table(
      "Rows set aside",
      rows("set_aside"),
      [
        label("Reason", (row) => words(row.reason)),
        figure("Rows", "rows", count),
        label("The first of them", "example"),
      ],
      { caption: "The table rejected_rows has each, with its file and line." },
    ),
    table(
      "Checks that need attention",
      checks.filter((check) => check.status !== "pass"),
      columns,
      { caption: "The tables data_quality and extract_checks have each message in full, which may quote the records." },
    ),
    table(`${counted(passed.length, "check")} passed`, passed, columns, { most: 3 }),
  ];
});

function howGrouped() {
  if (facts.has_counts) return "An event is a run of counts of customers out above a threshold, in one place.";
  const byStation = `Each outage belongs to the area of its nearest wind station, if that is within ${given(facts.max_station_km)} km.`;
  return sentences(
    areas[0].area === "all"
      ? "The whole territory is one area."
      : facts.area_by === "station"
        ? byStation
        : `Outages are divided into areas by the column ${facts.area_by} of the records.`,
    `Within an area, outages that overlap in time form one event${facts.event_link_km ? `, if they lie within ${given(facts.event_link_km)} km of each other` : ""}.`,
    facts.event_link_hours && `For that purpose only, an outage lasts at most ${given(facts.event_link_hours)} hours.`,
  );
}

const TERMS = [
  ["Customer hours", "Customers without power, times the hours that they were without it."],
  [
    "SAIDI, SAIFI, CAIDI",
    "The average customer's minutes without power in a year, the number of power cuts, and the one over the other.",
  ],
  ["ASAI, MAIFI", "The share of the time with power, and the average customer's power cuts of five minutes or less."],
  [
    "In average weather",
    "A year's figure, scaled by a model of each day's outages to the weather of the record's average year.",
  ],
  ["95% interval", "The range that chance alone leaves open, 19 times in 20, given the length of the record."],
  [
    "Range of resampled histories",
    "How far hours or money would differ had the record's weeks, and so its storms, come more or less often. It is no 95% interval: a worse storm may be missing from the record, so the long-run mean can well lie above it.",
  ],
  [
    "Today's money",
    "Future amounts discounted to the present. Money is written with $, in the currency of the settings.",
  ],
];
const STUDIES = [
  ["Carrington, Dobson and Wang (2021)", "Outage and restore processes, and restoration time"],
  ["Ahmad and Dobson (2024)", "Outage rates against wind, and rerunning history"],
  ["Ahmad and Dobson (2025)", "The risk of large events in customer cost, and events by time and place"],
  ["Ahmad and Dobson (2026)", "SALEDI and LENORI"],
  ["Wang and others", "Weather zones, and their outages in a storm"],
  ["Clauset, Shalizi and Newman (2009)", "The test for a power law"],
  ["IEEE 1366", "The yearly indices and major event days"],
];

appendix("method", "Method", () => [
  text(howGrouped()),
  table("Terms", TERMS, [label("Term", 0), label("Meaning", 1)]),
  table("Sources of the methods", STUDIES, [label("Source", 0), label("Gives", 1)], {
    caption: "The project's manual has the formulas, and says where it departs from these.",
  }),
]);

appendix("inputs", "Inputs and settings", () => {
  const inputs = rows("inputs");
  const caption = sentences(
    "A SHA-256 is a file's fingerprint: the same one means the same file.",
    inputs[0]?.files > inputs.length &&
      `These are ${inputs.length} of ${count(inputs[0].files)}; the table run_inputs has them all.`,
  );
  return [
    text(
      `Built by grid_resilience ${facts.version}, with dbt ${facts.dbt_version}, DuckDB ${facts.duckdb_version} and Python ${facts.python_version}. The same inputs and settings give the same figures.`,
    ),
    table(
      "Input files",
      inputs,
      [label("File", "file", { small: "kind" }), figure("Bytes", "size_bytes", count), label("SHA-256", "sha256")],
      { caption, most: 5 },
    ),
    table("Settings, defaults included", rows("settings"), [label("Setting", "setting"), label("Value", "value")], {
      most: 5,
    }),
  ];
});
