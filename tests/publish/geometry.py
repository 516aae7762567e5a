"""What leaves the text's area of a finished PDF, or is printed over something else."""

import itertools
from collections import defaultdict

import pdfplumber

CM = 72 / 2.54
SIDE, TOP, FOOT = 2.6 * CM, 2.8 * CM, 2.6 * CM
FOOT_OF_A_REPORT = 2 * CM
SLACK = 7
"""Points by which punctuation may hang, or a letter rise above its line."""
RUNNING_HEAD = 62
"""The foot of its rule, from the page's top."""


def faults(path):
    with pdfplumber.open(path) as pdf:
        found = []
        for page in pdf.pages:
            found += [f"page {page.page_number}: {fault}" for fault in _faults(page)]
            page.close()
    return found


def _faults(page):
    # Of the vector drawings, only lines and boxes: a picture's own paths may be clipped.
    letters = [letter for letter in page.chars if letter["text"].strip() and _is_type(letter)]
    running_feet = {found["top"] for found in page.search("Calculation report, Stuessi")}
    foot = FOOT_OF_A_REPORT if running_feet else FOOT
    for thing in [*letters, *page.images]:
        if thing["top"] in running_feet:
            continue
        page_number = thing.get("text", "").isdigit() and abs(thing["x0"] - page.width / 2) < 20
        if thing["x0"] < SIDE - SLACK or thing["x1"] > page.width - SIDE + SLACK:
            yield f"{thing.get('text', 'an image')} leaves the side"
        elif thing["bottom"] > page.height - foot + 2 * SLACK and not page_number:
            yield f"{thing.get('text', 'an image')} leaves the foot"
        elif thing["top"] < RUNNING_HEAD / 2:
            yield f"{thing.get('text', 'an image')} leaves the top"
    yield from _overprinted([letter for letter in letters if "Math" not in letter["fontname"]])


def _is_type(letter):
    return any(name in letter["fontname"] for name in ("Libertinus", "NewCM", "SansMono", "CJK"))


def _overprinted(letters):
    """Letters and digits on one baseline that share more than half their width."""
    lines = defaultdict(list)
    for letter in letters:
        if letter["text"].isalnum() and letter["upright"]:
            lines[round(letter["matrix"][5])].append(letter)
    for line in lines.values():
        for left, right in itertools.pairwise(sorted(line, key=lambda letter: letter["x0"])):
            shared = min(left["x1"], right["x1"]) - right["x0"]
            if shared > 0.5 * max(left["width"], right["width"]):
                yield f"{left['text']} and {right['text']} overprint"


def gaps(path):
    """For each page, the share of the text's height that is empty at its foot."""
    with pdfplumber.open(path) as pdf:
        shares = []
        for page in pdf.pages:
            foot = page.height - FOOT
            things = [*page.chars, *page.images, *page.curves, *page.lines, *page.rects]
            lowest = max((t["bottom"] for t in things if t["bottom"] < foot + SLACK), default=TOP)
            shares.append((foot - lowest) / (foot - TOP))
            page.close()
    return shares
