"""Exact counts without listing. Shares no code with the search."""
