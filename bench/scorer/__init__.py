"""Scores `unmill label` on a copy of MFCAD, MFCAD++ or MFInstSeg. docs/benchmarks.md has the method."""
