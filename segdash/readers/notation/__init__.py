"""How offices write numbers and years, in a heading or in a cell. Not a stage: all use it."""
