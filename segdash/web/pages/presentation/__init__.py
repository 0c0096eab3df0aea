"""The Present section: ready questions, saved scenarios, comparisons and slides."""
