"""The Neighborhoods section."""
