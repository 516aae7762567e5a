"""From an article to Typst. `writer` makes calls of the functions in the ``.typ`` files here."""
