"""Reports that are issued, kept, signed and mailed, on demand and on schedule."""
