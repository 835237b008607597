import numpy as np


def scattered(n, step, offset):
    """In R: offset + ((1:n) * step) %% 1009."""
    return offset + np.arange(1.0, n + 1) * step % 1009
