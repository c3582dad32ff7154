// Outages against wind, and how well the weather explains a day's outages.
const MODELS = { exponential: "a·exp(b·v)", exponential_plus_constant: "c + a·exp(b·v)", power: "a·vᵇ" };
const METHODS = { least_squares: "least squares", poisson: "Poisson" };
const fitName = (fit) => `${MODELS[fit.model]}, ${METHODS[fit.method]}`;

appendix("wind", "Wind and outages", () => {
  if (!["wind_rates", "counts_by_wind", "storm_records"].some((name) => rows(name).length)) return null;
  const [area, menu] = chooseArea(false);
  const place = first("areas", { area });
  const parts = [outageRates(place), countsByWind(place), weatherSkill(area)];
  return [menus(menu), parts, !present(parts).length && note("No wind station's readings cover this area's outages.")];
});

function outageRates(place) {
  const own = { area: facts.wind_by_station ? (place.station ?? null) : place.area };
  const [rates, fits] = [rows("wind_rates", own), rows("wind_fits", own)];
  if (!rates.length) return null;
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
        { height: 340 },
      ),
    ),
    table("Coefficients of the fits", having(fits, "b"), columns, {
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
