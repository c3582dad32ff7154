// The plan: what it costs and gives, its schedule, limits and projects, and what other budgets would buy.
const EXPECTED = "expected_customer_hours_avoided_per_year";

section("plan", "The plan", () => {
  const plan = first("portfolio");
  if (!plan) return null;
  return [
    wholeOnly("The plan is for"),
    plan.projects > 0
      ? planInBrief(plan)
      : text(known(plan.budget) ? "No project was chosen for the budget." : "No budget was given, so there is no plan."),
    beside(schedule(), planLimits(plan)),
    otherBudgets(plan),
    projectsOfBudget(plan),
  ];
});

function planInBrief(plan) {
  const goal = plan.plan_for === "net_present_value" ? "the most benefit beyond their cost" : "the most hours spared";
  const ranged = (what, name, write) => `${what}${bracketed("range", span(plan, name, write))}`;
  return [
    keyFigures(
      [money(plan.cost), `to build, of a budget of ${money(plan.budget)}`],
      [number(plan[EXPECTED]), ranged("customer hours spared a year", EXPECTED)],
      [money(plan.benefit_cost_ratio), ranged("returned on each $1", "benefit_cost_ratio", money)],
      [money(plan.cost_per_customer_per_year), "a year for each customer, upkeep included"],
    ),
    text(
      `Of ${counted(first("projects").projects, "candidate")}, these ${count(plan.projects)} give ${goal}${plan.optimality_gap_percent >= 0.05 ? `, to within ${percent(plan.optimality_gap_percent)} of the best possible` : ""}.`,
      plan.last_year > plan.first_year && "Yearly figures hold once all are in service.",
      plan.annual_cost > 0 && `Their upkeep is ${money(plan.annual_cost)} a year.`,
      known(plan.net_present_value) && `Benefits less costs come to ${money(plan.net_present_value)} in today's money.`,
      known(plan.benefit_cost_ratio) && facts.price,
    ),
    note(
      `The hours are those to expect. On the record as it happened, the plan would have spared ${number(plan.historic_customer_hours_avoided_per_year)} a year, but it was chosen from that record, luck included.`,
      "The ranges are those had storms come more or less often, and a worse storm than any on record would raise them.",
    ),
  ];
}

function schedule() {
  const years = rows("schedule");
  const columns = [
    label("Year", year),
    figure("Budget", "budget", money),
    figure("Spent", "cost", money),
    figure("Projects built", "projects", count),
    figure("Customer hours spared", EXPECTED),
    figure("Each customer pays", "cost_per_customer", money),
  ];
  const caption = "A project serves, and customers pay for it, from the year after it is built.";
  return years.length > 1 && table("The schedule", years, columns, { caption, most: 6 });
}

const inWords = (filter) => filter.replaceAll(" = ", " is ").replaceAll("_", " ");

function planLimits(plan) {
  const isMoney = (limit) => limit.summed_column.endsWith("cost");
  const write = (limit) => (limit.kind.endsWith("percent") ? percent : isMoney(limit) ? money : number);
  const asks = (limit) =>
    sentences(
      limit.kind.startsWith("at_least") ? "At least" : "At most",
      write(limit)(limit.bound),
      (limit.kind.endsWith("percent") || isMoney(limit)) && "of the",
      inWords(limit.summed_column),
      limit.is_each_year && "each year",
      limit.filter && `where ${inWords(limit.filter)}`,
    );
  const isForMoney = plan.plan_for === "net_present_value";
  const columns = [
    label("Limit", (limit) => inWords(limit.name), { small: asks }),
    { header: "The plan has", isNumber: true, cell: (limit) => figure("", "achieved", write(limit)).cell(limit) },
    figure(`${isForMoney ? "Gain" : "Customer hours a year"} given up for it`, "worth_forgone", isForMoney ? money : number),
  ];
  return table("Its limits", rows("limits"), columns, { most: 4 });
}

function otherBudgets(plan) {
  const sets = rows("frontier");
  if (sets.length < 2) return null;
  const own = sets.filter((set) => set.budget === plan.budget);
  const traces = [
    joined(sets, "budget", EXPECTED, "The best set", BLUE),
    points(own, "budget", EXPECTED, "The plan", RED, { marker: marker(RED, 12) }),
  ];
  // A single year's budgets run up to the cost of every candidate, which would squeeze the likely ones together.
  const isWide = sets.at(-1).budget > 10 * sets[0].budget;
  const layout = {
    xaxis: isWide ? logAxis("Budget ($)", traces[0].x) : axis("Budget ($)"),
    yaxis: axis("Customer hours spared a year"),
  };
  const columns = [
    figure("Budget", "budget", money, { also: (set) => set.budget === plan.budget && "the plan" }),
    figure("Projects", "projects", count),
    figure("Customer hours spared a year", EXPECTED),
    figure("Benefits less costs", "net_present_value", money),
  ];
  const caption = having(sets, "net_present_value").length > 0 && facts.price;
  return beside(
    chart("What each budget buys", traces, layout),
    table("The best set for each budget", sets, columns, { caption, most: Math.max(8, sets.indexOf(own[0]) + 1) }),
  );
}

function projectsOfBudget(plan) {
  const others = rows("frontier").filter((set) => set.budget !== plan.budget);
  const [budget, menu] = choose("budget", "Projects of", [
    [String(plan.budget ?? "none"), plan.projects > 0 ? `The plan, for ${money(plan.budget)}` : "All the candidates"],
    ...others.map((set) => [String(set.budget), `The best set for ${money(set.budget)}`]),
  ]);
  const set = others.find((each) => String(each.budget) === budget);
  if (!set && !(plan.projects > 0)) return [menus(menu), candidateTable(10)];
  const byName = new Map(rows("projects").map((project) => [project.project, project]));
  const chosen = set
    ? rows("frontier_projects", { budget: set.budget }).map((row) => ({ ...byName.get(row.project), ...row }))
    : rows("projects", { is_selected: true });
  chosen.sort((one, other) => (other[EXPECTED] ?? 0) - (one[EXPECTED] ?? 0));
  const title = `The projects ${set ? `for ${money(set.budget)}` : "of the plan"}, most hours spared first`;
  return [menus(menu), projectTable(title, chosen, [], 8)];
}

function candidateTable(most, ...more) {
  const projects = rows("projects").sort((one, other) => (one.rank ?? Infinity) - (other.rank ?? Infinity));
  const ranking =
    first("portfolio").plan_for === "net_present_value"
      ? figure("Gain on each $1 to build", "gain_for_cost", money)
      : figure("Hours a year for each $1,000", "hours_for_cost");
  const which = projects.length < projects[0].projects ? `${count(projects.length)} of the` : "The";
  return projectTable(`${which} candidates, best for their cost first`, projects, [ranking, more], most);
}

const assumedEffect = (project) =>
  listed(
    present([
      project.harden_percent > 0 && `${given(project.harden_percent)}% fewer outages`,
      project.fewer_customers_percent > 0 && `${given(project.fewer_customers_percent)}% fewer customers in each outage`,
      project.shorter_percent > 0 && `${given(project.shorter_percent)}% shorter outages`,
    ]),
  ) || null;

const projectTable = (title, projects, more, most) =>
  table(
    title,
    projects,
    [
      label("Project", "project", { small: (project) => project.is_required && "required" }),
      label("Built in", (project) => project.build_year && String(project.build_year)),
      label("Assumed effect", assumedEffect, { small: ({ filter }) => filter && `where ${inWords(filter)}` }),
      figure("Cost", "cost", money),
      figure("Customer hours spared a year", EXPECTED),
      figure("Return on each $1", "benefit_cost_ratio", money),
      more,
    ],
    {
      most,
      caption: sentences(
        HISTORIES,
        "Each project is counted as if built alone, so where they overlap a set gives less than their sum.",
        having(projects, "benefit_cost_ratio").length > 0 && facts.price,
      ),
    },
  );
