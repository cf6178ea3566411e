"""Reads problems from files and frames."""
