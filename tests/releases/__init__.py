"""What earlier releases gave their users, in a folder for each, written by `freeze`."""
