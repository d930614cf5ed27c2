"""The tables of ETABS and SAP2000: a title, a row of headers, a row of units, and one or more load cases."""

from perfpoint.readers.choices import folded
from perfpoint.readers.curves import columns
from perfpoint.readers.sheets import Sheet

_HEADERS = ("monitoreddispl", "baseforce", "sdcapacity")

read = columns.read


def sniff(sheet: Sheet) -> bool:
    labels = (folded(column.label) for table in sheet.tables for column in table.columns)
    return columns.sniff(sheet) and any(label.startswith(_HEADERS) for label in labels)
