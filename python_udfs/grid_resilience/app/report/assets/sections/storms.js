// The storms side by side, ranked in the area chosen, and a page for any one of them.
const majorEvents = rows("major_events");
const eventDays = (event) => days(event.first_date, event.last_date);
const eventName = (event) => (event.name ? `${event.name}, ${eventDays(event)}` : eventDays(event));

const storms = having(majorEvents, "worst_rank");
const stormOf = (major_event_id) => first("major_events", { major_event_id });

// An area's storms, worst first, with its own figures. Counts of customers out are not split by place.
function stormsIn(area) {
  if (area === "all" || facts.has_counts) return storms.map((storm) => ({ ...storm, rank: storm.worst_rank }));
  return having(rows("event_areas", { area }), "area_rank")
    .sort((one, other) => one.area_rank - other.area_rank)
    .map((part) => {
      const { name, first_date, last_date, is_curve_estimated, worst_rank } = stormOf(part.major_event_id);
      return { ...part, name, first_date, last_date, is_curve_estimated, whole_rank: worst_rank, rank: part.area_rank };
    });
}

const stormLabel = (header) =>
  label(header, (event) => event.name ?? eventDays(event), {
    small: (event) => event.name && eventDays(event),
    to: (event) => ({ event: event.major_event_id, at: "event" }),
  });
const reportedWind = (event) => known(event.reported_wind_mph) && `up to ${count(event.reported_wind_mph)} mph`;

section("events", "The worst storms", () => {
  if (!majorEvents.length) return null;
  const [area, menu] = chooseArea(true);
  const list = stormsIn(area);
  const doubtful = majorEvents.filter((event) => event.rests_on_few_records);
  const hours = figure("Customer hours", "customer_hours");
  const columns = [
    stormLabel("Storm"),
    figure("Rank", "rank", count),
    hours,
    figure("Peak customers out", "peak_customers_out", count),
    figure("Outages", "outages", count),
    figure("Hours from the peak to 90% restored", "hours_to_90_percent_restored"),
    figure(`Rank in ${TERRITORY}`, "whole_rank", count),
    label("Weather reported", (event) => event.weather && words(event.weather), { small: reportedWind }),
    !having(list, "reported_wind_mph").length && figure("Highest wind at a station (mph)", "highest_wind_mph", count),
    label("Leading cause", "leading_cause"),
  ];
  const caption = sentences(
    having(list, "whole_rank").length > 0 && "These are the whole utility's storms, with their figures in this area.",
    list.some((event) => event.is_curve_estimated) &&
      "Peaks and hours to restore are estimates: the records give customer minutes, but not when each customer came back.",
  );
  return [
    text(
      `A storm is a run of days on which outages in ${TERRITORY} stood far above the usual, whatever the cause. Its days can differ from the major event days.`,
      having(majorEvents, "customer_hours").length > 0 &&
        "Customer hours are the hours without power, added up over customers.",
    ),
    facts.has_counts ? wholeOnly("These storms are those of") : menus(menu),
    table(`Storms, most ${having(list, "customer_hours").length ? "customer hours" : "outages"} first`, list, columns, {
      caption,
      most: 8,
    }) ?? note("No storm is on record here."),
    table(
      `Bad days in ${TERRITORY} that are not counted as storms`,
      doubtful,
      [
        stormLabel("Days"),
        hours,
        figure("Share of those hours in three records", "top_3_records_share_percent", percent),
        label("Leading cause", "leading_cause"),
      ],
      {
        most: 2,
        area: WHOLE,
        caption:
          "They rest on a few records that stayed open for over a week, which is more often a fire or a forgotten ticket than a repair. They still count in the yearly figures.",
      },
    ),
  ];
});

section("event", "A storm in detail", () => {
  const [area] = chooseArea(true);
  const own = stormsIn(area);
  const place = area !== "all" && !facts.has_counts && areaName(first("areas", { area }));
  const option = (event) => [
    event.major_event_id,
    `${eventName(event)} (${event.rank ? `rank ${event.rank}${place ? ` in ${place}` : ""}` : "not ranked"})`,
  ];
  const others = majorEvents.filter((event) => !own.some((each) => each.major_event_id === event.major_event_id));
  const [id, menu] = choose("event", "Storm", [...own, ...others].map(option));
  if (!known(id)) return null;
  const event = stormOf(id);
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
    wholeOnly("This page shows the storm in"),
    event.rests_on_few_records &&
      caution(
        `These days rest on a few records, so they are not counted as a storm. Three records hold ${percent(event.top_3_records_share_percent)} of their customer hours, and one stayed open for over a week.`,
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
    note(known(event.customer_cost) && facts.price),
  ];
});

const eventStory = (event) =>
  text(
    event.worst_rank &&
      `It ranks ${count(event.worst_rank)} of ${counted(storms.length, "storm")} in ${TERRITORY}, by ${known(event.customer_hours) ? "customer hours" : "outages"}.`,
    event.weather &&
      `Weather reports name ${event.weather}${reportedWind(event) ? `, with wind of ${reportedWind(event)}` : ""}.`,
    event.peak_at &&
      `The peak came on ${moment(event.peak_at)}${event.ended_at && !facts.has_counts ? `, and the last restore on ${moment(event.ended_at)}` : ""}.`,
    known(event.saidi_minutes) && `It cost the average customer ${number(event.saidi_minutes)} minutes.`,
    known(event.highest_wind_mph) &&
      `The highest sustained wind that a station read was ${count(event.highest_wind_mph)} mph, at ${event.station_name}.`,
    event.reported_wind_mph > event.highest_wind_mph && "Reports are mostly of gusts, which a station can miss.",
    event.may_be_cut && "The record begins or ends on its days, so a part of it may be missing.",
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
  const layout = (called) => ({
    xaxis: axis("", { type: "date", range: [clock(curve[0].minute - 30), clock(curve.at(-1).minute + 30)] }),
    yaxis: axis("", { automargin: false, called }),
    showlegend: false,
  });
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
      layout(unit),
      { caption, height: 230 },
    ),
    chart(`Wind at ${event.station_name} (mph)`, [points(wind, at, "wind_mph", "Wind", GREEN)], layout("Wind (mph)"), {
      height: 150,
    }),
  ];
}


// The two answer different questions, so each has its own table and says what its clock starts from.
const milestones = (event) =>
  beside(
    table(
      "Restoration, timed from the storm's peak",
      [event],
      [50, 90, 95].map((part) => figure(`Hours to ${part}%`, `hours_to_${part}_percent_restored`)),
      { caption: "One clock for all: until the number out has fallen by this share of its peak, and stays down." },
    ),
    table(
      "Restoration, timed for each customer",
      [event],
      [8, 12, 24, 36, 48].map((hours) => figure(`In ${hours} h`, `restored_within_${hours}_hours_percent`, percent)),
      { caption: "A clock each: the share of all who lost power that had it back so soon after losing it." },
    ),
  );

function eventParts(event, name, header) {
  const parts = rows(name, { major_event_id: event.major_event_id });
  if (parts.length === 1 && ["all", "(not recorded)"].includes(parts[0].name)) return null;
  const columns = [
    label(header, "name"),
    figure("Outages", "outages", count),
    figure("Peak out", "peak_customers_out", count),
    figure("Share of customer hours", "share_percent", percent),
  ];
  const caption = sentences(
    parts[0]?.parts > parts.length && `There are ${count(parts[0].parts)} in all.`,
    parts.length > 1 && "Peaks come at different times, so they do not add up.",
  );
  return table(`By ${header.toLowerCase()}`, parts, columns, { caption, most: 6 });
}

function spared(event) {
  const plan = first("investments", { is_plan: true });
  const list = rows("event_scenarios", { major_event_id: event.major_event_id }).sort(
    (one, other) => other.customer_hours_avoided - one.customer_hours_avoided,
  );
  const columns = [
    scenarioLabel("Had this been in place"),
    figure("Customer hours spared", "customer_hours_avoided"),
    figure("Share of the storm's hours", "customer_hours_avoided_percent", percent),
    figure("Peak customers out", "peak_customers_out", count),
    figure("Cost to customers spared", "customer_cost_avoided", money),
  ];
  const lacking = investments[0]?.scenarios - list.length;
  const caption = sentences(
    "Each is a rerun of this storm, which assumes that the work does what is claimed for it.",
    plan && "The plan was chosen from a record that holds this storm, which flatters it.",
    hardeningTerm(list),
    !known(event.highest_wind_mph) &&
      list.some((row) => row.customer_hours_avoided === 0) &&
      "With no wind readings for this storm, a scenario that depends on the wind shows no effect.",
    lacking > 0 && `This file has no result here for ${counted(lacking, "other scenario")}.`,
  );
  const title = `What ${plan ? "the plan and " : ""}each scenario would have spared`;
  return table(title, list, columns, { caption, most: 12 });
}
