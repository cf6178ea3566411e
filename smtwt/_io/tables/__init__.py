"""From a grid of cells to problems: columns, rows, units and setups."""
