"""The words of the School and Neighborhood pages. Their numbers are those of the charts."""
