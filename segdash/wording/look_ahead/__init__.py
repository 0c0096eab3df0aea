"""The words of the School and Neighborhood pages. Each number in them is read from a chart's series."""
