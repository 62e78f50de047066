"""From traces to a chain to build: rank, spell and draw."""
