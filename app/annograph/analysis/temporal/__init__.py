"""Reasoning over temporal links by point algebra: each event or time is a start and an end."""
