"""Runs unmill and its peers side by side. docs/benchmarks.md has the method."""
