"""How much a file may hold. Each limit is far above real use, and is tested before the work that it bounds."""

from multibay.support.errors import InputError

FORMAT = 1  # the latest format of records, instance files and configs
DEPARTMENTS = 10_000
NAME_LENGTH = 200
FILE_BYTES = 64 * 10**6
YAML_BYTES = 16 * 10**6
YAML_ITEMS = 2_000_000  # counted as commas and lines, which takes no parsing
NESTING = 32
ALIASED_VALUES = 1_000_000
WORKBOOK_BYTES = 256 * 10**6  # once unpacked
ROWS, COLUMNS = 1_048_576, 16_384  # as many as a spreadsheet has
LINE_LENGTH = 2_000_000
CELLS = 30_000_000
RECORDED_FLOWS = 250_000  # a record leaves out a plant with more, and so stays far below the limits for reading it
# Sums of products of such numbers stay far from overflow and underflow.
SMALLEST, LARGEST = 1e-30, 1e30


def limit_departments(count: int, where: object) -> None:
    if count > DEPARTMENTS:
        raise InputError(f"{where}: more departments than the limit of {DEPARTMENTS:,}. Merge small ones into groups.")


def refuse_later_format(stated: object, where: object) -> None:
    if isinstance(stated, int) and stated > FORMAT:
        raise InputError(
            f"{where}: this is format {stated}, and this multibay reads format {FORMAT}. Upgrade multibay."
        )
    if stated != FORMAT or isinstance(stated, bool):
        raise InputError(f"{where}: format must be {FORMAT}, not {stated!r}.")
