from typing import final

from .dynasearch_scan import Scan

@final
class VectorScan(Scan): ...
