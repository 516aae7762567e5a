"""The quick selection against Soup Sieve's own."""

import pytest
from bs4 import BeautifulSoup

from stuessi.publish.render.article import new
from stuessi.publish.render.selecting import select

PAGE = """
<div class="cell tag_a"><pre><span class="linenos">1</span></pre><b class="linenos">2</b></div>
<div class="admonition exercise"></div><div class="admonition solution"><p id="x">a</p></div>
<div class="admonition exercise"></div><div class="admonition solution"><section></section></div>
<svg><title>t</title><svg><g></g></svg></svg><title>u</title><a href="b.c, d">e</a><a name="n"></a>
<details class="hide"><summary>s</summary></details><p class="pre" hidden></p>
"""


@pytest.mark.parametrize(
    "selector",
    [
        "pre .linenos",
        "div.cell.tag_a, p",
        "details.hide > summary, title:not(svg title)",
        ".admonition.exercise + .admonition.solution:not(:has(> section))",
        "a[href='b.c, d']",
        "[id], a[name]",
        "svg > :not(title), pre",
        "svg *",
        "p#x",
        "span.made",
    ],
)
def test_it_finds_the_same_elements_in_the_same_order(selector):
    page = BeautifulSoup(PAGE, "lxml").body
    page.append(new("span", kind="newly made"))
    expected = [id(element) for element in page.select(selector)]
    assert expected
    assert [id(element) for element in select(page, selector)] == expected
