// The major events side by side, and a page for any one of them.
const majorEvents = rows("major_events");
const eventDays = (event) => days(event.first_date, event.last_date);
const eventName = (event) => (event.name ? `${event.name}, ${eventDays(event)}` : eventDays(event));

section("events", "The worst storms and other major events", () => {
  const named = label("Major event", (event) => event.name ?? eventDays(event), {
    small: (event) => event.name && eventDays(event),
    to: (event) => ({ event: event.major_event_id, at: "event" }),
  });
  const [peak, hours] = [
    figure("Peak customers out", "peak_customers_out", count),
    figure("Customer hours", "customer_hours"),
  ];
  const ranked = having(majorEvents, "worst_rank");
  const doubtful = majorEvents.filter((event) => event.rests_on_few_records);
  return [
    majorEvents.length > 0 &&
      text("A major event is a run of days on which outages across the whole utility stood far above the usual."),
    table(
      "Major events, worst first",
      ranked,
      [
        named,
        figure("Rank", "worst_rank", count),
        peak,
        hours,
        figure("Outages", "outages", count),
        figure("Hours from the peak to 90% restored", "hours_to_90_percent_restored"),
        figure("Highest wind (mph)", "highest_wind_mph", count),
        label("Leading cause", "leading_cause"),
      ],
      {
        most: 10,
        caption:
          ranked.some((event) => event.is_curve_estimated) &&
          "Peaks and hours to restore are estimates: the records give customer minutes, but not when each customer came back.",
      },
    ),
    table(
      "Not ranked, since they rest on a few records",
      doubtful,
      [
        named,
        peak,
        hours,
        figure("Share in the three largest records", "top_3_records_share_percent", percent),
        label("Leading cause", "leading_cause"),
      ],
      {
        most: 3,
        caption:
          "A record that stays open for over a week is more often a fire or a forgotten ticket than a repair. These still count in the yearly figures.",
      },
    ),
  ];
});

section("event", "A major event in detail", () => {
  const option = (event) => [
    event.major_event_id,
    `${eventName(event)} (${event.worst_rank ? `rank ${event.worst_rank}` : "not ranked"})`,
  ];
  const [id, menu] = choose("event", "Major event", majorEvents.map(option));
  if (!known(id)) return null;
  const event = first("major_events", { major_event_id: id });
  const tools = element(
    "p",
    { class: "tools" },
    button("Print this page", null, () => printPart("event")),
    element("span", { class: "together" }, link("Show it alone", { event: id, show: "event", at: null })),
    element("span", { class: "alone" }, link("Back to the whole report", { show: null, at: "event" })),
  );
  return [
    menus(menu, tools),
    element("h3", { class: "event-name" }, eventName(event)),
    event.rests_on_few_records &&
      caution(
        `This event rests on a few records, so it is not ranked among the storms. Three records hold ${percent(event.top_3_records_share_percent)} of its customer hours, and one stayed open for over a week.`,
      ),
    keyFigures(
      [count(event.peak_customers_out), `customers out at the peak${event.is_curve_estimated ? ", estimated" : ""}`],
      [duration(event.hours_to_90_percent_restored), "from the peak to 90% restored"],
      [number(event.customer_hours), "customer hours without power"],
      [money(event.customer_cost), "cost to customers"],
      [count(event.outages), event.outages === 1 ? "outage" : "outages"],
    ),
    eventStory(event),
    eventCharts(event),
    milestones(event),
    beside(eventParts(event, "event_causes", "Cause"), eventParts(event, "event_areas", AREA)),
    spared(event),
    notes([event]),
  ];
});

const eventStory = (event) =>
  text(
    event.worst_rank &&
      `It ranks ${count(event.worst_rank)} of ${count(having(majorEvents, "worst_rank").length)} by ${known(event.customer_hours) ? "customer hours" : "outages"}.`,
    event.peak_at &&
      `The peak came on ${moment(event.peak_at)}${event.ended_at && !facts.has_counts ? `, and the last restore on ${moment(event.ended_at)}` : ""}.`,
    known(event.saidi_minutes) && `It cost the average customer ${number(event.saidi_minutes)} minutes.`,
    known(event.highest_wind_mph) &&
      `The highest sustained wind at any station was ${count(event.highest_wind_mph)} mph, at ${event.station_name}.`,
    !known(event.highest_wind_mph) &&
      having(majorEvents, "highest_wind_mph").length > 0 &&
      "The wind record does not cover it.",
  );

function eventCharts(event) {
  const own = { major_event_id: event.major_event_id };
  const [curve, wind] = [rows("event_curves", own), rows("event_wind", own)];
  if (!curve.length) return null;
  const clock = (minute) =>
    new Date(Date.parse(event.first_date) + minute * 60_000).toISOString().slice(0, 16).replace("T", " ");
  const at = (row) => clock(row.minute);
  const [measure, unit] = known(event.peak_customers_out)
    ? ["customers_out_now", "Customers out"]
    : ["outages_open", "Outages not yet restored"];
  const layout = {
    xaxis: axis("", { type: "date", range: [clock(curve[0].minute - 30), clock(curve.at(-1).minute + 30)] }),
    yaxis: axis("", { automargin: false }),
    showlegend: false,
  };
  const left = curve.at(-1)[measure];
  const caption = sentences(
    `Times are local (${facts.timezone ?? "UTC"}).`,
    left > 0 && `Where the chart ends, ${count(left)} were still out.`,
  );
  const peak = event.peak_at && [{ x: event.peak_at.slice(0, 16), y: event.peak_customers_out }];
  return [
    chart(
      unit,
      [steps(curve, at, measure, unit, BLUE, shaded(BLUE)), peak && points(peak, "x", "y", "Peak", RED)],
      layout,
      { caption, height: 230 },
    ),
    chart(`Wind at ${event.station_name} (mph)`, [points(wind, at, "wind_mph", "Wind", GREEN)], layout, {
      height: 150,
    }),
  ];
}

const milestones = (event) =>
  table(
    "Restoration milestones",
    [event],
    [
      [50, 90, 95].map((part) =>
        figure(`Hours from the peak to ${part}% restored`, `hours_to_${part}_percent_restored`),
      ),
      [8, 12, 24, 36, 48].map((hours) =>
        figure(`Restored within ${hours} hours`, `restored_within_${hours}_hours_percent`, percent),
      ),
    ],
  );

function eventParts(event, name, header) {
  const parts = rows(name, { major_event_id: event.major_event_id });
  if (parts.length === 1 && ["all", "(not recorded)"].includes(parts[0].name)) return null;
  const columns = [
    label(header, "name"),
    figure("Outages", "outages", count),
    figure("Peak out", "peak_customers_out", count),
    figure("Share of hours", "share_percent", percent),
  ];
  const caption = sentences(
    parts[0]?.parts > parts.length && `There are ${count(parts[0].parts)} in all.`,
    parts.length > 1 && "Peaks come at different times, so they do not add up.",
  );
  return table(`By ${header.toLowerCase()}`, parts, columns, { caption, most: 6 });
}

function spared(event) {
  const plan = first("investments", { is_plan: true })?.scenario;
  const list = rows("event_scenarios", { major_event_id: event.major_event_id }).sort(
    (one, other) => other.customer_hours_avoided - one.customer_hours_avoided,
  );
  const columns = [
    label("Had this been in place", (row) => scenarioName(row.scenario), {
      small: (row) => row.scenario !== plan && first("investments", { scenario: row.scenario }).description,
    }),
    figure("Customer hours spared", "customer_hours_avoided"),
    figure("Share spared", "customer_hours_avoided_percent", percent),
    figure("Peak customers out", "peak_customers_out", count),
    figure("Cost to customers spared", "customer_cost_avoided", money),
  ];
  const lacking = investments[0]?.scenarios - list.length;
  const caption = sentences(
    "Each is a rerun of this storm, which assumes that the work does what is claimed for it.",
    plan && "The plan was chosen from a record that holds this storm, which flatters it.",
    known(event.customer_cost) ? costBasis(false) : "Money needs your own price of a customer hour.",
    lacking > 0 && `This file has no result here for ${counted(lacking, "other scenario")}.`,
  );
  const title = `What ${plan ? "the plan and " : ""}each scenario would have spared`;
  return table(title, list, columns, { caption, most: 15 });
}
