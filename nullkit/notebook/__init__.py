"""What the book's notebooks use to take parameters and show results."""
