"""How each result is made, down to its inputs. The page, the papers and the workbook all show this one description."""
