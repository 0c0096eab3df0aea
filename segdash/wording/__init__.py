"""Outcomes in words: verdicts, cautions, the titles of charts, and the tour."""
