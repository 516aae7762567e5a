"""What an article becomes on paper, where nothing moves, folds or can be clicked."""

import re
from copy import copy
from urllib.parse import quote, urlsplit

from bs4 import Comment, Tag

from stuessi.publish.render.article import Article, new
from stuessi.publish.render.print_copy_format import FOLDER, STILL
from stuessi.publish.render.remarks import shortened
from stuessi.publish.render.selecting import classes, select

_NOT_PRINTED = (
    ".screen-only, .tag_screen-only, .tag_hide-input .cell_input, [hidden], template, "
    ".sd-d-none:not([class*=sd-d-md], [class*=sd-d-lg]), input[type=hidden], "
    "[style*='display: none']:not(svg *), [style*='display:none']:not(svg *), "
    "script[type$='widget-state+json'], .sk-text-repr-fallback > b"
)
_PLAIN_TEXTS = ["xr-text-repr-fallback", "sk-text-repr-fallback"]
"""Of xarray's and scikit-learn's folding displays, the plain text that they bring is printed."""

_MEDIA = {
    "iframe": "an embedded page",
    "video": "a video",
    "audio": "a sound",
    "canvas": "a drawing by a script",
    "object": "an embedded file",
    "embed": "an embedded file",
    "form": "a form",
    "button": "a button",
    "input": "a field",
    "select": "a menu",
    "textarea": "a field",
}
_PICTURE_FILE = re.compile(r"(?i)\.(svg|png|jpe?g|gif|webp)$")
_FIRST_FRAME = re.compile(r"data:image/(?:png|jpeg);base64,(?:[A-Za-z0-9+/=]|\\\n)+")

FOR_THE_SCREEN = (
    "Put it in a block of the class screen-only, or tag its cell so; "
    "a block of the class print-only can hold what paper is to show."
)


def drop_screen_only(article: Article) -> None:
    """Take out what the page hides, or what the author has kept from print."""
    hidden = select(article.content, _NOT_PRINTED)
    for plain in article.content.find_all(class_=_PLAIN_TEXTS):
        hidden += plain.find_next_siblings()
    for element in hidden:
        if "print-only" not in " ".join(classes(element)):
            element.extract()


def replace_unprintable(article: Article, site: str) -> None:
    """A still picture or a marked box takes the place of each. `site` is the book's address."""
    page = f"{quote(article.name)}.html"
    if site:
        page = f"{site.rstrip('/')}/{page}"
    content = article.content
    for output in _scripted(content):
        _stand_in(article, output, "an output that a script draws", page, _still(output, article))
    for diagram in select(content, "pre.mermaid, div.mermaid"):
        _stand_in(article, diagram, "a Mermaid diagram", page, "")
    for element in content.find_all(list(_MEDIA)):
        if content not in element.parents or element.find_parent("svg"):
            continue
        linked = element.source if element.source and not element.get("src") else element
        address = str(linked.get("src") or linked.get("data") or "")
        if element.name in ("object", "embed") and _PICTURE_FILE.search(address):
            element.replace_with(_image(address))
            continue
        what = _MEDIA[element.name]
        if words := element.get("title") or (element.name == "button" and element.get_text()):
            what += f' "{shortened(str(words))}"'
        elif address and not address.startswith("data:"):
            what += f" ({shortened(address)})"
        link = address if urlsplit(address).netloc else page
        still = str(element.get("poster") or "") or _still(_output_of(element), article)
        _stand_in(article, element, what, link, still)


def marked_box(what: str, address: str, inline: bool = False) -> Tag:
    """What is missing, and where it can be seen."""
    if address.startswith("//"):
        address = f"https:{address}"
    return new("span" if inline else "div", kind="elsewhere", what=what, address=address)


def _stand_in(article: Article, element: Tag, what: str, address: str, still: str) -> None:
    if still:
        article.note(element, f"the PDF has a still picture of {what}", FOR_THE_SCREEN)
        picture = new("div", new("p", _image(still)))
        if element.name in _MEDIA:
            picture.append(new("p", marked_box(what, address, inline=True)))
        element.replace_with(picture)
        return
    article.note(element, f"the PDF has a box in place of {what}", FOR_THE_SCREEN)
    small = element.name in ("button", "input", "select")
    element.replace_with(marked_box(what, address, inline=small))


def _image(address: str) -> Tag:
    image = new("img")
    image["src"] = address
    return image


def _output_of(element: Tag) -> Tag:
    return element.find_parent(class_="output") or element


def _scripted(content: Tag) -> list[Tag]:
    """Outputs that show nothing without their scripts; and in prose, the holders of scripts."""
    drawn: list[Tag] = []
    for script in select(content, "script:not(svg script)"):
        if script.find_parent(class_="cell_output") or script.find_parent(class_="output"):
            output = _output_of(script)
            shows_itself = output.get_text(strip=True) or output.select("img[src], svg, iframe")
            if shows_itself and not output.select("img:not([src])"):
                continue
        else:
            before = script.find_previous_sibling()
            empty = before and before.name == "div" and not before.get_text(strip=True)
            if not (before and empty and not before.find(["img", "svg", *_MEDIA])):
                continue
            output = before
        if not any(output is other for other in drawn):
            drawn.append(output)
    return [output for output in drawn if not _only_loads(output, drawn)]


def _only_loads(output: Tag, drawn: list[Tag]) -> bool:
    """Whether it is a bare script that serves another output of its cell, as libraries write."""

    def is_bare(element: Tag) -> bool:
        widget = "widget-view" in str(element.get("type"))
        own = element.name == "script" or (element.script and not element.select(":not(script)"))
        return bool(own) and not widget and not STILL.search(str(element))

    neighbours = [other for other in drawn if other.parent is output.parent and other is not output]
    return is_bare(output) and not all(map(is_bare, neighbours))


def _still(output: Tag, article: Article) -> str:
    """The address of the picture that an output also holds, or of an animation's first frame."""
    source = str(output)
    if mark := STILL.search(source):
        return "../" * (article.name.count("/") + 1) + f"{FOLDER}/stills/{mark[1]}"
    if output.select("img:not([src])") and (frame := _FIRST_FRAME.search(source)):
        return frame[0].replace("\\\n", "")
    return ""


def drop_code(article: Article) -> None:
    """Last, since styles colour the tables and comments tell the places."""
    for element in select(article.content, "script, style:not(svg style)"):
        element.extract()
    for comment in article.content.find_all(string=lambda text: isinstance(text, Comment)):
        comment.extract()


def embed_footnotes(content: Tag) -> None:
    """Each note moves to its first reference. One without a reference stays where it is."""
    for note in select(content, "aside.footnote[id]"):
        links = [
            link
            for link in select(content, "a.footnote-reference")
            if link.get("href") == f"#{note['id']}" and not any(p is note for p in link.parents)
        ]
        if not links:
            continue
        for label in note.select(":scope > .label"):
            label.extract()
        first, *others = links
        name = str(note.attrs.pop("id"))
        first.replace_with(new("span", *map(copy, note.contents), kind="footnote", key=name))  # type: ignore[arg-type]
        note.extract()
        for link in others:
            link.replace_with(new("span", kind="footnote-again", key=name))
