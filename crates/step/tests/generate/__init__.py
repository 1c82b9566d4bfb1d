"""Writes the STEP files in `cases/`, and the values that a reader must find in them, from closed-form formulas."""
