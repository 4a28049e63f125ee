"""Scale drawings in SVG."""
