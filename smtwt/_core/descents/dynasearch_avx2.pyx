"""The dynasearch scan, compiled for AVX2. Import it only where the processor has that."""

include "dynasearch_scan.pxi"
