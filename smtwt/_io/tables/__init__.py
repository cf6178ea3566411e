"""From cells to a problem: headings, numbers, dates and units."""
