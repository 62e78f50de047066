"""Facts about one trace or one graph, from the definitions. Shares no code with the search."""
