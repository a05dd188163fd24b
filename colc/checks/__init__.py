"""Faults and hazards of a description."""
