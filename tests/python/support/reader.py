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

# A chart is drawn when the reader comes near it. To seem to have a tall screen is quicker than to scroll past each.
DRAW_ALL = """() => {
    const real = Object.getOwnPropertyDescriptor(window, "innerHeight");
    window.innerHeight = 1e7;
    dispatchEvent(new Event("scroll"));
    const finish = () =>
        document.body.ariaBusy === "true" ? setTimeout(finish, 20) : Object.defineProperty(window, "innerHeight", real);
    finish();
}"""

CLIPBOARD = """async () => {
    const [item] = await navigator.clipboard.read({unsanitized: ["text/html"]});
    const read = async (type) => [type, await (await item.getType(type)).text()];
    return Object.fromEntries(await Promise.all(item.types.map(read)));
}"""


class Reader:
    def __init__(self, page):
        self.page, self.address, self.complaints = page, "", []
        page.on("console", lambda said: said.type in ("error", "warning") and self.complaints.append(said.text))
        page.on("pageerror", self.complaints.append)
        page.on(
            "request", lambda asked: asked.url.startswith((self.address, "blob:")) or self.complaints.append(asked.url)
        )

    def open(self, report, choices="", width=DESKTOP):
        """A report that is already open is not loaded again. `at=wind` opens a part of the appendix, `show=all` all."""
        self.page.set_viewport_size({"width": width, "height": 900})
        self.address = report.path.as_uri()
        self.page.goto(f"{self.address}#{choices}")
        self.page.evaluate("new Promise(requestAnimationFrame)")
        return self.page

    def faults(self):
        self.page.evaluate(DRAW_ALL)
        self.page.wait_for_selector("body[aria-busy=false]")
        return self.page.evaluate(FAULTS)

    def text(self, selector="body"):
        return " ".join(self.page.inner_text(selector).split())

    def chart(self, title):
        """Once it is drawn."""
        chart = self.page.locator(f'[role=img][aria-label="Chart: {title}"]')
        chart.evaluate("(chart) => chart.scrollIntoView()")
        self.page.wait_for_function(
            "(chart) => chart.dataset.size === `${chart.clientWidth}x${chart.clientHeight}`", arg=chart.element_handle()
        )
        return chart

    def traces(self, title):
        drawn = self.chart(title).evaluate("(chart) => chart.data.filter((trace) => !trace.meta?.isKey)")
        return {trace["name"]: trace for trace in drawn}

    def clipboard(self, title):
        """What a table's or a chart's button copies, by its type."""
        self.page.evaluate("document.getElementById('status').replaceChildren()")
        whole, begun = (self.page.locator(f'[aria-label^=Copy][aria-label{how}=": {title}" i]:visible') for how in "$*")
        (whole if whole.count() else begun).press("Enter")
        self.page.wait_for_selector("#status:not(:empty)")
        return self.page.evaluate(CLIPBOARD)

    def copied(self, title):
        """The cells, without the particulars below them."""
        return [line.split("\t") for line in self.clipboard(title)["text/plain"].split("\n\n")[0].split("\n")]

    def top(self, selector):
        """In pixels from the top of the screen."""
        return self.page.locator(selector).evaluate("(part) => part.getBoundingClientRect().top")

    def printed(self, paper="A4"):
        """The number of pages, the faults on paper, and the sections there."""
        self.page.evaluate(
            f"""addEventListener("beforeprint", () => window.printed = [
                ({FAULTS})(), [...document.querySelectorAll("section")].filter((s) => s.offsetParent).map((s) => s.id),
            ], {{once: true}})"""
        )
        pages = len(re.findall(rb"/Type /Page\b", self.page.pdf(format=paper)))
        return pages, *self.page.evaluate("printed")
