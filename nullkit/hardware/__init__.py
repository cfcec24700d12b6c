"""What real elements and feeds do to a design."""
