"""Edit the sheet `Schedule` of a workbook as a person would, and print its rows as JSON.

Each argument after the file is MARK|HEADING|TEXT. A heading that is not there becomes a new column, and the
mark `Mark` is the row of the headings.
"""

import json
import sys

import openpyxl


def main(path, edits):
    book = openpyxl.load_workbook(path)
    sheet = book["Schedule"]
    for mark, heading, text in (edit.split("|") for edit in edits):
        headings = [cell.value for cell in sheet[1]]
        column = headings.index(heading) + 1 if heading in headings else len(headings) + 1
        sheet.cell(1, column, heading)
        (row,) = [cell.row for cell in sheet["A"] if cell.value == mark]
        sheet.cell(row, column).value = int(text) if text.isdigit() else text or None
    if edits:
        book.save(path)
    headings, *rows = sheet.values
    json.dump({row[0]: dict(zip(headings, row, strict=True)) for row in rows}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
