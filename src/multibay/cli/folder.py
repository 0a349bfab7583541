"""The folder of --out."""

from multibay.drawing.folder import RECORD_FILE, prepare_folder, write_plan, written_line

__all__ = ["RECORD_FILE", "prepare_folder", "write_plan", "written_line"]
