"""Structures whose every text looks like markup to one program or another."""

import json
import re

from stuessi import files

TITLE = r"Option A ($2M, 50% steel) or B ($3M) \$ \alpha {x} <b> [bold] #1 @c ψ"
CASE = "_$w$ \\ ξ#"
UNITS = ("$k_N[b]", "<m>$")
NAMES = ("_ULS ψ $a%$", "=1+1 [/b] :smile:", "-1.5*", "1. \\n {{a}} ~ // &lt;", "+ @a <i> `b` |")


def awkward(kind, title=TITLE, case=CASE, units=UNITS, names=NAMES):
    """The template of that kind, as the text of an input file."""

    def quoted(text):
        return json.dumps(text, ensure_ascii=False)

    text = re.sub("(?m)^title = .*", lambda _: f"title = {quoted(title)}", files.template(kind))
    if kind == "stiffened-arch":  # its template has no load
        text = text.replace('# case = "live"', "")
        text += '\n[[loads]]\n# case = "live"\nintensity = 1\nend = 10\n'
        text = text.replace("\nspan =", "\ndead_load = 10\nspan =")
    text = re.sub('(?m)^# case = ".*', lambda _: f"case = {quoted(case)}", text)
    text = text.replace('"kN"', quoted(units[0])).replace('"m"', quoted(units[1]))
    for number, name in enumerate(names):
        text += f"\n[[combinations]]\nname = {quoted(name)}\n"
        text += f"factors = {{ {quoted(case)} = {1 - number / 10} }}\n"
    return text
