"""Each module is a command: python -m benchmarks.NAME. The figures are in docs/performance.md."""
