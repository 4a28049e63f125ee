"""Reader of YAML and JSON member files, with the line and column of every key and value."""
