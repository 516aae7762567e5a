"""Pages and executed notebooks to HTML and PDF."""
