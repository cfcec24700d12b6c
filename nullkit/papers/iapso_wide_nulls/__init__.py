"""Shaban, Mohamed and Kamal (2016): wide nulls by three particle swarms."""
