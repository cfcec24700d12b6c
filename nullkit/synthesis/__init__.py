"""The best weights for a specification, with proof of how good they are."""
