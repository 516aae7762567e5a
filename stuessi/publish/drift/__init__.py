"""The check that a book's numbers stay put."""
