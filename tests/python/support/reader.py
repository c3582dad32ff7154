"""A reader of reports in a real browser."""

import re

DESKTOP, PHONE = 1200, 360

# What is wrong with the page: a chart without marks or of the wrong width, a thing too wide, or a value gone astray.
FAULTS = r"""() => [
    ...[...document.querySelectorAll(".chart")].filter((chart) => chart.offsetParent).flatMap((chart) => {
        const svg = chart.querySelector("svg");
        const marks = [...chart.querySelectorAll(".cartesianlayer .trace path")].filter((p) => p.getAttribute("d"));
        const fits = svg && Math.abs(svg.width.baseVal.value - chart.clientWidth) <= 1;
        return marks.length && fits && !svg.innerHTML.includes("NaN") ? [] : [chart.ariaLabel];
    }),
    ...[...document.querySelectorAll("header, section, .table")]
        .filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.innerText.slice(0, 40)),
    ...(document.body.innerText.match(/.{0,30}(\b(undefined|NaN|null|Infinity)\b|\[object).{0,30}/g) ?? []),
]"""


class Reader:
    def __init__(self, page):
        self.page, self.address, self.complaints = page, "", []
        page.on("console", lambda said: said.type in ("error", "warning") and self.complaints.append(said.text))
        page.on("pageerror", self.complaints.append)
        page.on(
            "request", lambda asked: asked.url.startswith((self.address, "blob:")) or self.complaints.append(asked.url)
        )

    def open(self, report, choices="", width=DESKTOP):
        """A report that is already open is not loaded again."""
        self.page.set_viewport_size({"width": width, "height": 900})
        self.address = report.path.as_uri()
        self.page.goto(f"{self.address}#{choices}")
        self.page.evaluate("new Promise(requestAnimationFrame)")
        return self.page

    def faults(self):
        self.page.wait_for_selector("body[aria-busy=false]")
        return self.page.evaluate(FAULTS)

    def text(self, selector="body"):
        return " ".join(self.page.inner_text(selector).split())

    def traces(self, title):
        self.faults()
        drawn = self.page.get_by_role("img", name=f"Chart: {title}", exact=True).evaluate("(chart) => chart.data")
        return {trace["name"]: trace for trace in drawn}

    def copied(self, title):
        self.page.get_by_role("button", name=f"Copy table: {title}").press("Enter")
        return [line.split("\t") for line in self.page.evaluate("navigator.clipboard.readText()").split("\n")]

    def printed(self, paper="A4"):
        """The number of pages, the faults on paper, and the sections there."""
        self.page.evaluate(
            f"""addEventListener("beforeprint", () => window.printed = [
                ({FAULTS})(), [...document.querySelectorAll("section")].filter((s) => s.offsetParent).map((s) => s.id),
            ], {{once: true}})"""
        )
        pages = len(re.findall(rb"/Type /Page\b", self.page.pdf(format=paper)))
        return pages, *self.page.evaluate("printed")
