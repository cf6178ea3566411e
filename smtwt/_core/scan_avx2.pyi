from .scan_portable import VectorScan as VectorScan
