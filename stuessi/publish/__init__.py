"""Notebooks into books and reports, and the check that their numbers stay put."""
