"""Helpers that know nothing of scheduling: checks of arguments, units of time, and text."""
