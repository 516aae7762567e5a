"""Formulas for the PDF. MathJax is the one reader of their TeX, as it is in the HTML.

`mathjax` runs it, and gives each formula as a tree of MathML. `native` turns the constructs on its
list into Typst's own mathematics, and `formulas` has MathJax draw all others.
"""
