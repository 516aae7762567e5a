"""What all structures share: three-term systems, nodal loads, models, results and errors."""
