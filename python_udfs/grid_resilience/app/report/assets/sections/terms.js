// What the main part's sections say alike. They quote no note of the marts, which name settings and columns.
const TERRITORY = WHOLE.toLowerCase();
const HOURS = "customer_hours_avoided_per_year";
const finding = (code, subject = "all") => first("findings", { code, subject })?.sentence;
const seeNotes = (what) => element("p", { class: "note" }, `${what} `, link("The notes say why.", { at: "notes" }));

// For a section that no choice of area changes.
function wholeOnly(what) {
  const [area] = chooseArea(true);
  return area !== "all" && caution(`${what} ${TERRITORY}, and not ${areaName(first("areas", { area }))} alone.`);
}

const described = (scenario) => first("investments", { scenario });
const scenarioTitle = (scenario) => {
  const { is_plan, called, does } = described(scenario);
  return is_plan ? "The plan" : (called ?? does);
};
function scenarioLabel(header) {
  const small = ({ scenario }) => scenarioTitle(scenario) === described(scenario).called && described(scenario).does;
  const to = ({ scenario }) => ({ scenario, at: "scenario" });
  return label(header, (row) => scenarioTitle(row.scenario), { small, to });
}

const hardeningTerm = (list) =>
  list.some((row) => /hardening by/i.test(described(row.scenario).does)) &&
  "Hardening by 1 mph makes lines fail as they would in 1 mph less wind.";
