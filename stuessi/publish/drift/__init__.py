"""The check that a book's numbers stay put.

`run` has nbval execute a chapter. `outputs` turns what each cell shows into named `series` of
values, `comparison` holds those against the `stored` ones, and `check` reports the outcome.
"""
