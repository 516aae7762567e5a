"""Small faults in a copy of the solver, which the book's stored numbers must catch."""
