"""What bridges share: loads, batches, influence lines and traffic."""
