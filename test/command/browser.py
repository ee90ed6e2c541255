"""The page for review, as Chromium lays it out. The suite "review" installs the browser."""

import html
import json
import os
import re
import subprocess
from collections import Counter

from people import HEADER, people

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--allow-file-access-from-files", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
# The page allows no script, so one outside it takes the measurements, at two widths.
PROBE = """<meta charset="utf-8">
<iframe src="page.html" width="1100"></iframe><iframe src="page.html" width="360"></iframe>
<pre></pre><script>onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((node) => node.textContent.trim());
  const bars = (id) => all(`#${id} li`).map((li) => [
    li.querySelector(".tick").textContent, +li.querySelector(".count").textContent.replace(",", ""),
    li.querySelector(".bar")?.getBoundingClientRect().height ?? 0]);
  document.querySelector("pre").textContent = JSON.stringify({
    title: texts("h1")[0], totals: texts("#totals li"), names: texts("#uncertain thead th"),
    values: texts(".values td"), labels: texts(".values th"), marks: texts("td mark"),
    scores: texts("#uncertain .weights b"), weights: texts("#uncertain .weights td"),
    largest: texts("#largest .cluster span"), warnings: texts(".warning"),
    score_bars: bars("scores"), size_bars: bars("sizes"),
    foreign: all("script, img, link, iframe, [src], [href]:not([href^='#'])").length,
    overflow: [0, 1].map((at) => frames[at].document.documentElement)
                    .map((root) => root.scrollWidth - root.clientWidth)});
}</script>"""


def look_at(dedupe, name):
    folder = dedupe.folder
    (folder / name).rename(folder / "page.html")
    (folder / "probe.html").write_text(PROBE)
    dom = subprocess.run(
        ["chromium", *FLAGS, f"--user-data-dir={folder / 'profile'}", "--dump-dom",
         (folder / "probe.html").as_uri()], env={**os.environ, "HOME": str(folder)},
        capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    page = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))
    assert (page["foreign"], page["overflow"]) == (0, [0, 0])
    return page


def test_the_page_shows_the_result_and_stays_small(dedupe):
    dedupe.save("people.csv", [HEADER, *people(3000)[0]])
    dedupe("people.csv")
    assert (dedupe.folder / "people.review.html").stat().st_size < 200_000
    page = look_at(dedupe, "people.review.html")
    rows = dedupe.load("people.clusters.csv")[1:]
    sizes = Counter(row[-2] for row in rows).values()
    scores = [float(row[-1]) for row in rows if row[-1]]

    assert page["totals"][:2] == [f"{len(rows):,} rows", f"{len(sizes):,} entities"]
    assert sum(count for _, count, _ in page["score_bars"]) == len(scores)
    assert [count for _, count, _ in page["size_bars"][:5]] == [
        list(sizes).count(size) for size in range(1, 6)]
    heights = [height for _, _, height in sorted(page["size_bars"], key=lambda bar: bar[1])]
    assert heights == sorted(heights) and heights[-1] > 50

    assert page["scores"] == sorted(page["scores"]) and page["scores"][0] == f"{min(scores):.2f}"
    assert page["largest"][0] == f"{max(sizes)} rows"
    assert page["values"] == [" ".join(value.split()) for label in page["labels"]
                              for value in rows[int(label.split()[1]) - 1][1:6]]
    assert page["marks"] and len(page["weights"]) == 5 * len(page["scores"])


def test_text_stays_text_in_a_link(dedupe):
    markup = ["<script>document.write(1)</script>", "<img src=x.png> &amp;", "{{ 1 + 1 }}</td>"]
    rows = [["<b>a", "</table>", "<!--"], markup, ["x" * 5000, "y", "z"]]
    dedupe.save("<i>.csv", rows)
    dedupe.save("right.csv", rows)
    dedupe("<i>.csv", "right.csv")
    page = look_at(dedupe, "<i>.review.html")
    assert (page["title"], page["names"]) == ("Links from <i>.csv to right.csv", rows[0])
    assert {*markup, "x" * 99 + "…"} <= set(page["values"])
    assert "too few rows" in page["warnings"][0]
