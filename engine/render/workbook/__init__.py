"""The working as an Excel workbook, in which every result follows its inputs by live formulas."""
