"""From bytes to cells, one module a format."""
