from tests.qc.conftest import mill
from tests.scl.conftest import lvl

__all__ = ["lvl", "mill"]
