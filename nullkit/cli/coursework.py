"""Release the assignments to a class, and grade what comes back."""

import argparse


def arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the flags."""


def run(args: argparse.Namespace) -> int:
    """Release or grade."""
    raise ValueError("choose release or grade")
