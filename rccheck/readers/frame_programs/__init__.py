"""Reader for tables exported from frame programs: forces, sections and materials."""
