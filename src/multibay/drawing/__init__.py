"""A layout to what a planner is handed: a summary, drawings, DXF and a workbook."""
