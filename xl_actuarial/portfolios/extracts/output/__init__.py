"""Writes valued rows, as a CSV or as a workbook."""
