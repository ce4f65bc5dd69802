"""What follows from several plans."""
