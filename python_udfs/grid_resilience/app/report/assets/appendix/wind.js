// The Wind study: the areas, outages against wind, and three ways to invest set to the same cut.
const MODELS = { exponential: "a·exp(b·v)", exponential_plus_constant: "c + a·exp(b·v)", power: "a·vᵇ" };
const METHODS = { least_squares: "least squares", poisson: "Poisson" };
const fitName = (fit) => `${MODELS[fit.model]}, ${METHODS[fit.method]}`;

const STUDY_LEVERS = new Map([
  ["hardening", "Hardening"],
  ["earlier_restoration", "Earlier restoration"],
  ["faster_restoration", "Faster restoration"],
]);

appendix("wind", "Wind resilience (Ahmad and Dobson, 2024)", () => {
  const [area, menu] = chooseArea(false);
  const place = first("areas", { area }) ?? {};
  const ofWind = [outageRates(place), countsByWind(place), weatherSkill(area)];
  const hasWind = ["wind_rates", "counts_by_wind", "storm_records"].some((name) => rows(name).length);
  return [
    areaMap(),
    windOverOutages(),
    (hasWind || rows("levers").length > 0) && menus(menu),
    present(ofWind).length ? ofWind : note(`No wind readings cover ${hasWind ? "this area" : "the record"}.`),
    leverTable(area),
  ];
});

function areaMap() {
  const [cells, stations] = [rows("area_cells"), rows("station_cells")];
  if (!cells.length || (areas.length < 2 && !stations.length)) return null;
  const named = areas.filter(({ area }) => area !== "unassigned").slice(0, 6);
  const squares = (test) => cells.filter(test).map(square);
  const places = stations.map(({ name, x, y }) => [...gridPoint(x + 0.5, y + 0.5), name]);
  const traces = [
    named.map((own, n) =>
      polygons(
        squares((cell) => cell.area === own.area),
        areaName(own),
        PENS[n].color,
        0,
      ),
    ),
    polygons(
      squares((cell) => !named.some(({ area }) => area === cell.area)),
      "Elsewhere",
      "#cfd4d9",
      0,
    ),
    points(places, 0, 1, "Wind station", INK),
  ];
  return chart("The areas and their wind stations", traces, mapLayout(), {
    caption: `Each ${given(grid.cell_km)} km square with an outage has the colour of the area with the most outages in it.`,
    labels: places.map(([x, y, name]) => ({ x, y, lines: [name] })),
    height: 480,
  });
}

function windOverOutages() {
  const windy = new Set(distinct(rows("event_wind"), "major_event_id"));
  const [id, menu] = choose(
    "gale",
    "Storm",
    majorEvents
      .filter((event) => windy.has(event.major_event_id))
      .map((event) => [event.major_event_id, eventName(event)]),
  );
  if (!known(id)) return null;
  const own = { major_event_id: id };
  const [event, curve] = [stormOf(id), rows("event_curves", own)];
  const [measure, unit] = facts.has_counts ? ["customers_out_now", "Customers out"] : ["outages_open", "Outages open"];
  const since = (row) => (row.minute - curve[0].minute) / 60;
  const traces = [
    steps(curve, since, measure, unit, BLUE, shaded(BLUE)),
    joined(rows("event_wind", own), since, "wind_mph", "Wind", GREEN, { yaxis: "y2" }),
  ];
  const right = {
    overlaying: "y",
    side: "right",
    showgrid: false,
    tickmode: "auto",
    fixedrange: true,
    automargin: true,
  };
  const layout = { xaxis: axis("Hours since the storm began"), yaxis: axis(unit), yaxis2: axis("Wind (mph)", right) };
  const caption = `The storm in ${TERRITORY}, with the wind at ${event.station_name}, the station that read the most.`;
  return [menus(menu), chart("A storm's wind over its outages", traces, layout, { caption, height: 300 })];
}

function leverTable(area) {
  const all = rows("levers", { area });
  if (!all.length) return null;
  const margin = (row) => row.margin_percent > 0 && `± ${fixed(1)(row.margin_percent)}`;
  const groups = pivot(all, (row) => `${row.metric} ${row.size_class}`, "lever");
  const list = Object.keys(METRICS).flatMap((metric) =>
    Object.keys(SIZE_CLASSES).flatMap((size) =>
      groups.filter((row) => row.metric === metric && row.size_class === size),
    ),
  );
  const unit = ({ metric }) =>
    metric.endsWith("per_hour") ? " (an hour)" : /(duration|restore)_hours/.test(metric) ? " (hours)" : "";
  const columns = [
    label("Measure", (row) => METRICS[row.metric] + unit(row)),
    label("Events", (row) => SIZE_CLASSES[row.size_class]),
    figure("Mean as it happened", "base_mean"),
    [...STUDY_LEVERS].map(([lever, name]) =>
      figure(name, "change_percent", change, { of: (row) => row.cells.get(lever), also: margin }),
    ),
  ];
  const levers = [...STUDY_LEVERS.keys()].map((lever) => all.find((row) => row.lever === lever));
  const [, earlier, faster] = levers;
  return [
    text(
      `Three ways to invest are each set to cut the outage hours of ${earlier.cut_size_class} events by 10%. Hardening removes a tenth of the outages.`,
      known(earlier.earlier_hours) &&
        `Earlier restoration brings every restore ${number(60 * earlier.earlier_hours)} minutes forward.`,
      known(faster.faster_factor) &&
        `Faster restoration takes ${share(faster.faster_factor)} of the time from an event's first restore.`,
    ),
    table("Hardening, earlier and faster restoration at the same cut", list, columns, {
      caption:
        "Each is the change in the mean. ± is the 99% margin of the random reruns, in points. A few times that are seconds apart rule the mean of a rate.",
    }),
    notes(levers, (row) => STUDY_LEVERS.get(row.lever)),
  ];
}

function outageRates(place) {
  const own = { area: facts.wind_by_station ? (place.station ?? null) : place.area };
  const [rates, fits] = [rows("wind_rates", own), rows("wind_fits", own)];
  if (!rates.length) return null;
  const area = facts.wind_by_station ? `Outages nearest to ${place.station_name ?? place.station}` : null;
  const curve = ({ model, method }) => rows("wind_curves", { ...own, model, method });
  const chosen = { model: "exponential", method: facts.rate_fit === "poisson" ? "poisson" : "least_squares" };
  const observed = (list) =>
    points(
      list,
      "wind_mph",
      "outages_per_hour",
      "Observed",
      INK,
      hover(list, (row) => `${counted(row.outages, "outage")} in ${number(row.exposure_hours)} hours`),
    );
  const top = Math.max(...rates.map((row) => row.outages_per_hour)) || 1;
  const [scenario] = chooseScenario();
  const asked = first("scenarios", { area: place.area, scenario }) ?? {};
  const mph = asked.harden_mph > 0 && !asked.where_filter && !asked.wind_increase_mph && asked.harden_mph;
  const shown = mph && asked.wind_only ? { model: "exponential_plus_constant", method: "poisson" } : chosen;
  const linear = [
    band(curve(shown), "wind_mph", "outages_per_hour", "99% band", BLUE),
    line(curve(shown), "wind_mph", "outages_per_hour", "Fit", BLUE),
    observed(rates),
    mph && line(curve(shown), (row) => row.wind_mph + mph, "outages_per_hour", "Hardened", RED),
  ];
  const seen = observed(rates.filter((row) => row.outages));
  const columns = [
    label("Outages an hour at v mph", fitName),
    ["a", "b", "c"].map((name) => figure(name, name)),
    figure("Typical error", "rmse_per_hour"),
  ];
  return [
    text(
      facts.wind_by_station
        ? `These are all the outages nearest to ${place.station_name ?? place.station}, the area's commonest station, in whatever area they lie.`
        : `Of the area's ${counted(place.outages, "outage")}, ${count(place.outages_with_wind)} have a wind speed from ${place.station_name ?? place.station}.`,
      "The rate is the outages that began at a speed, over the hours that the wind blew at it.",
    ),
    beside(
      chart(
        "Outage rate against wind",
        linear,
        { xaxis: axis("Wind (mph)"), yaxis: axis("Outages an hour", { range: [-0.02 * top, 1.15 * top] }) },
        {
          area,
          height: 340,
          caption: sentences(
            `The fit is ${fitName(shown)}.`,
            mph && `The scenario ${scenario} moves it ${number(mph, 2)} mph to the right.`,
          ),
        },
      ),
      chart(
        "Every fit, on a logarithmic scale",
        [seen, fits.map((fit, n) => line(curve(fit), "wind_mph", "outages_per_hour", fitName(fit), PENS[n]))],
        { xaxis: axis("Wind (mph)"), yaxis: logAxis("Outages an hour", seen.y) },
        { area, height: 340 },
      ),
    ),
    table("Coefficients of the fits", having(fits, "b"), columns, {
      area,
      caption:
        "Small figures are 99% intervals. Least squares, as in Ahmad and Dobson (2024), follows the few highest speeds. Poisson weighs each speed by how much was seen there.",
    }),
    notes(fits, fitName),
  ];
}

function countsByWind({ area }) {
  const speeds = rows("counts_by_wind", { area });
  const traces = [
    points(
      speeds,
      "wind_mph",
      "mean_customers_out",
      "Mean customers out",
      INK,
      hover(speeds, (row) => `${number(row.exposure_hours)} hours at this speed`),
    ),
  ];
  return [
    chart(
      "Customers out against the wind",
      traces,
      { xaxis: axis("Wind (mph)"), yaxis: axis("Mean customers out") },
      { caption: "Customers stay out after the wind has dropped, and the highest speeds rest on a few hours." },
    ),
    table("The storm records with the most customers out, one for each event", rows("storm_records", { area }), [
      label("Date", (row) => day(row.started_at)),
      label("Kind", "event_type"),
      figure("Wind reported (mph)", "reported_wind_mph", count),
      figure("Out before", "customers_out_before", count),
      figure("Peak around the record", "peak_customers_out", count),
      figure("Customer hours of the whole event", "event_customer_hours"),
    ]),
  ];
}

const weatherSkill = (area) =>
  table(
    "How well the weather explains a day's outages, on seasons left out of the fit",
    having(rows("weather_skill", { area }), "skill_percent"),
    [
      label("Days", (row) => words(row.day_set)),
      figure("Number", "days", count),
      figure("Error removed, against a naive forecast", "skill_percent", percent),
      figure("Days within the 90% interval", "interval_held_percent", percent),
    ],
    { caption: "This is the model that takes the weather out of the yearly figures." },
  );
