"""``stuessi book --watch``: the HTML, served and kept up to date."""
