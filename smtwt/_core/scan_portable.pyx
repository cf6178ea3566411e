"""The dynasearch scan, for any processor."""

include "scan.pxi"
