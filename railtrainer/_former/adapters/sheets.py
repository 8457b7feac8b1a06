"""How a far cell of a workbook was once found. `imports/reading/extent.py` now does that."""

import re

FAR_CELL = re.compile(rb'<c r="(?=[A-Z]{2}|[A-Z]\d{5})([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')
