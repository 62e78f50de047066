"""List, count and rank the non-equivalent double traces of a graph."""
