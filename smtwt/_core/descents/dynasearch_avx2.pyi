from .dynasearch_portable import VectorScan as VectorScan
