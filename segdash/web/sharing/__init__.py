"""Takes a page out of the dashboard: as a brief, a slide, a citation or Python."""
