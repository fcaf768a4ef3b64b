"""Writes one schedule as XLS or ODS, with a number format, a merged cell, and cells that are hidden or struck."""

import sys

import xlwt
from odf import opendocument, style, table, text

ROWS: list[list[str | float]] = [["Mark", "fire"], [1.1, "EI60"], ["1.1", "EI60"], ["9.9", "EI30"], ["1.1"]]
HIDDEN, STRUCK, MERGED = 1, 2, 3


def write_xls(path: str) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("Doors")
    for line, row in enumerate(ROWS):
        look = xlwt.easyxf("font: struck_out on" if line == STRUCK else "", num_format_str="0.00")
        for position, value in enumerate(row):
            sheet.write(line, position, value, look)
    sheet.merge(MERGED, MERGED + 1, 1, 1)
    sheet.row(HIDDEN).hidden = True
    sheet.col(HIDDEN).hidden = True
    book.save(path)


def ods_cell(value: str | float, look: style.Style) -> table.TableCell:
    if isinstance(value, str):
        cell = table.TableCell(valuetype="string", stylename=look)
    else:
        cell = table.TableCell(valuetype="float", value=value, stylename=look)
    cell.addElement(text.P(text=value if isinstance(value, str) else f"{value:.2f}"))
    return cell


def write_ods(path: str) -> None:
    book = opendocument.OpenDocumentSpreadsheet()
    plain, struck = (style.Style(name=name, family="table-cell") for name in ("plain", "struck"))
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    for look in (plain, struck):
        book.automaticstyles.addElement(look)
    sheet = table.Table(name="Doors")
    for position in range(len(ROWS[0])):
        sheet.addElement(table.TableColumn(visibility="collapse" if position == HIDDEN else "visible"))
    for line, values in enumerate(ROWS):
        row = table.TableRow(visibility="collapse" if line == HIDDEN else "visible")
        for value in values:
            row.addElement(ods_cell(value, struck if line == STRUCK else plain))
        if line == MERGED:
            row.lastChild.setAttribute("numberrowsspanned", 2)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(path)


if __name__ == "__main__":
    (write_ods if sys.argv[1].endswith(".ods") else write_xls)(sys.argv[1])
