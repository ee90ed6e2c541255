"""The benchmark behind docs/performance.md. bench/run sets up a server and starts it."""
