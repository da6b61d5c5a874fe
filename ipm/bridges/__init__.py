"""The ways in from other Python code. `cvxpy` needs the extra of that name, so nothing is imported here."""
