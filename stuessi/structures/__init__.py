"""One package for each kind of structure: its model, its solver and its paper's worksheet."""
