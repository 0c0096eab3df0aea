"""Outcomes as Plotly figures, in one theme.

Figures are plain dictionaries: `plotly.graph_objects` would take longer to validate one than the
model takes to compute it. `plotly.graph_objects.Figure(figure)` accepts any of them.
"""
