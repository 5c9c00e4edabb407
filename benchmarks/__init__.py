"""Ratios measured side by side. Run ``python -m benchmarks``; docs/performance.md gives the method."""
