"""The dynasearch scan, for any processor."""

include "dynasearch_scan.pxi"
