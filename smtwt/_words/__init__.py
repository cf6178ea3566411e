"""What words mean, in every language: headings and units."""
