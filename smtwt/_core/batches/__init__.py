"""Beam searches guided by Lagrangian prices, and a rolling horizon for long order books."""
