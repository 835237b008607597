"""Clear-wood values, and the grades of wall-logs and sawn round beams (D3957)."""
