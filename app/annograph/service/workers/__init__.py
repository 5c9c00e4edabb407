"""Processes that do what may take long, because only a process can be stopped."""
