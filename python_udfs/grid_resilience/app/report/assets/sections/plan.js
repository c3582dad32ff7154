// The plan: what each budget buys, the projects chosen, how such a plan did on unseen years, and what past work did.
const EXPECTED = "expected_customer_hours_avoided_per_year";

section("plan", "The plan", () => {
  const [plan, projects] = [first("portfolio"), rows("projects")];
  if (!plan) return null;
  const chosen = projects.filter((project) => project.is_selected);
  const goal = plan.plan_for === "net_present_value" ? "the most benefit beyond their cost" : "the most hours spared";
  return [
    plan.projects > 0 && [
      text(
        `Of ${counted(projects[0].projects, "candidate")}, these ${count(plan.projects)} give ${goal} within the budget of ${money(plan.budget)}${plan.limits > 0 ? ` and ${counted(plan.limits, "limit")}` : ""}.`,
        plan.last_year > plan.first_year &&
          `They are built from ${plan.first_year} to ${plan.last_year}, and yearly figures hold once all are in service.`,
        plan.optimality_gap_percent >= 0.05 &&
          `No other set can be more than ${percent(plan.optimality_gap_percent)} better.`,
        plan.annual_cost > 0 && `Their upkeep is ${money(plan.annual_cost)} a year.`,
        known(plan.net_present_value) &&
          `Benefits less costs come to ${money(plan.net_present_value)} in today's money${bracketed("range of resampled histories", span(plan, "net_present_value", money))}.`,
      ),
      note(costBasis(false)),
    ],
    frontier(plan),
    chosen.length
      ? projectTable("The chosen projects, best for their cost first", chosen, 15)
      : projectTable("The candidates, best for their cost first", projects, 10),
    notes([plan]),
    planBacktest(),
  ];
});

function frontier(plan) {
  const sets = rows("frontier");
  const [worth, unit] = having(sets, "net_present_value").length
    ? ["net_present_value", "Benefits less costs ($)"]
    : [];
  const budget = known(plan.budget) && {
    shapes: [
      {
        type: "line",
        x0: plan.budget,
        x1: plan.budget,
        y0: 0,
        y1: 1,
        yref: "paper",
        line: { color: RED.color, dash: "dash", width: 1.5 },
      },
    ],
    annotations: [
      {
        x: plan.budget,
        y: 0,
        yref: "paper",
        text: `Budget, ${money(plan.budget)}`,
        showarrow: false,
        yanchor: "bottom",
        xanchor: plan.budget > 0.6 * sets.at(-1)?.budget ? "right" : "left",
        font: { color: RED.color },
      },
    ],
  };
  const drawn = (title, y, yTitle) =>
    chart(
      title,
      [
        joined(
          sets,
          "budget",
          y,
          "Best set",
          BLUE,
          hover(sets, (set) => `${counted(set.projects, "project")} for ${money(set.cost)}`),
        ),
        points(
          sets.filter((set) => set.budget === plan.budget),
          "budget",
          y,
          "The plan",
          RED,
          { marker: marker(RED, 12) },
        ),
      ],
      { xaxis: axis("Budget ($)"), yaxis: axis(yTitle), showlegend: false, ...budget },
    );
  return (
    sets.length > 1 &&
    beside(
      drawn("What each budget buys", EXPECTED, "Customer hours spared a year"),
      worth && drawn("What each budget gains", worth, unit),
    )
  );
}

const projectTable = (title, projects, most) =>
  table(
    title,
    projects,
    [
      label("Project", "project", { small: (project) => project.is_required && "required" }),
      projects.some((project) => project.is_selected) &&
        !projects.every((project) => project.is_selected) &&
        label("In the plan", (project) => (project.is_selected ? "Yes" : "No")),
      figure("Cost", "cost", money),
      figure("Customer hours spared a year", EXPECTED),
      figure("Return on each $1", "benefit_cost_ratio", money),
      figure("Chosen in this share of histories", "selected_in_histories_percent", (value) =>
        known(value) ? `${count(value)}%` : UNKNOWN,
      ),
    ],
    {
      most,
      caption: `${HISTORIES} Each project is counted as if built alone, so where they overlap the plan gives less than their sum.`,
    },
  );

function planBacktest() {
  const names = {
    plan: "As this plan was",
    worst_first: "Worst places first",
    hindsight: "With hindsight, which nobody has",
  };
  const all = rows("plan_backtest");
  const tests = having(all, "delivered_share_percent");
  if (!tests.length) return notes(all);
  const { plan, worst_first: rival } = Object.fromEntries(
    tests.map((test) => [test.strategy, test.delivered_share_percent]),
  );
  return titled(
    "Would such a plan have worked?",
    text(
      `Projects were chosen again from the years before ${tests[0].first_test_year} alone, and tried on the years since.`,
      plan < rival && "Fixing the worst places first would have spared more hours than this way of choosing.",
      "This tests the choice of places. It still assumes that the work does what is claimed for it.",
    ),
    table("Promised and delivered", tests, [
      label("How projects were chosen", (test) => names[test.strategy]),
      figure("Projects", "projects", count),
      figure("Share of customer hours promised", "promised_share_percent", percent),
      figure("Share delivered", "delivered_share_percent", percent),
      figure("Hours a year delivered", "delivered_customer_hours_per_year"),
    ]),
  );
}

section("effects", "What past work changed", () => {
  const names = { outages: "Outages", customers_out: "Customers interrupted", customer_hours: "Customer hours" };
  const effects = rows("effects");
  const measured = having(effects, "change_percent");
  const verdict = (row) =>
    known(row.change_percent_low) &&
    (row.change_percent_high < 0 ? "A clear fall" : row.change_percent_low > 0 ? "A clear rise" : "Could be chance");
  const columns = [
    label("Programme", "programme"),
    label("Measure", (row) => names[row.metric]),
    figure("Measured change", "change_percent", change),
    label("Verdict", (row) => verdict(row) || null),
    figure("Smallest cut that would show", "smallest_detectable_percent", percent),
    figure("Plain before and after", "naive_change_percent", change),
    figure("Places treated", "treated_units", count),
  ];
  const caption = `${INTERVALS} Plain before and after also holds the weather and luck, so it is not the effect.`;
  return [
    measured.length > 0 &&
      text("Places that had the work are compared with places that had the same past and no work."),
    table("Measured effects", measured, columns, { caption, most: 9 }),
    notes(effects, (row) => row.programme),
  ];
});
