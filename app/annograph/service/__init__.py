"""The HTTP service. Worker processes import this package too, so it imports nothing."""
