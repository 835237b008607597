"""The one reader of test files and typed values, for every page and command."""

from ingrade.tables.errors import Problem, Question, TableError
from ingrade.tables.options import ReadOptions
from ingrade.tables.reader import read_table
from ingrade.tables.table import Table
from ingrade.tables.typed import parse_typed

__all__ = ["Problem", "Question", "ReadOptions", "Table", "TableError", "parse_typed", "read_table"]
