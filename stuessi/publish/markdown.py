"""The user's own words in Markdown."""

import re


def verbatim(text: str) -> str:
    """Markdown that shows `text` as typed: no markup, no link, no mathematics."""
    entities = re.sub(r"[!-/:-@\[-`{-~]", lambda sign: f"&#{ord(sign[0])};", text)
    # Jupyter's MathJax reads the rendered page, but pairs no delimiters across elements.
    return re.sub("&#(36|92);", r"<span>&#\1;</span>", entities)
