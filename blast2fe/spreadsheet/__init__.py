"""Reading users' tables from CSV or Excel, and writing CSV that is safe to open in a spreadsheet."""

from blast2fe.spreadsheet.columns import Column, Sheet
from blast2fe.spreadsheet.read import read_sheet
from blast2fe.spreadsheet.write import csv_text, safe_cell, write_csv

__all__ = ["Column", "Sheet", "csv_text", "read_sheet", "safe_cell", "write_csv"]
